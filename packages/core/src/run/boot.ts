import { BeanwireError } from '../errors/beanwire-error.js';
import { bootStalled, creationFailed, startFailed } from '../errors/runtime-errors.js';
import type { Bean } from '../model/plan.js';
import { describeWait, type Construction } from './construction.js';
import type { Engine } from './engine.js';

/** Something to await at one end of the container's life, with its name for messages. */
export interface Listener {
  readonly name: string;
  readonly call: () => unknown;
}

/** How long a step of the boot may take before the log names it, in ms. */
const PATIENCE = 10_000;

/** Builds the eager beans, one at a time, then tells the listeners. */
export async function boot(engine: Engine, listeners: readonly Listener[]): Promise<void> {
  const { assembler, builders } = engine;
  // It counts, because a boot runs before V8 has made `for…of` cheap.
  for (let rank = 0; rank < builders.length; rank++) {
    const builder = builders[rank]!;
    if (!builder.bean.eager) continue;
    try {
      const construction = assembler.atBoot(builder);
      if (construction && !construction.finished) await watchConstruction(engine, construction);
    } catch (error) {
      if (isStall(error)) throw error;
      const { lastFailure } = assembler;
      const failed = lastFailure && lastFailure.error === error ? lastFailure.bean : builder.bean;
      throw creationFailed(pathTo(engine, failed), error);
    }
  }
  engine.booted = true;
  if (!engine.plan.usesScopes) engine.carrier.disable();
  for (const { name, call } of listeners) {
    try {
      await watch(engine, call(), () => name);
    } catch (error) {
      throw isStall(error) ? error : startFailed(name, error);
    }
  }
}

export function isStall(error: unknown): boolean {
  return error instanceof BeanwireError && error.code === 'BOOT_STALLED';
}

function watchConstruction(engine: Engine, construction: Construction): Promise<void> {
  return watch(engine, construction.settled, () => describeWait(construction));
}

/** Names a step that takes long, and gives up on one that nothing is left to settle. */
async function watch({ log }: Engine, work: unknown, describe: () => string): Promise<void> {
  const warn = (): void => {
    const { code, message } = bootStalled(describe(), false);
    log.warn({ code }, message);
  };
  const timer = setTimeout(warn, PATIENCE).unref();
  let giveUp!: () => void;
  const hopeless = new Promise<never>((_, reject) => {
    giveUp = () => {
      const error = bootStalled(describe(), true);
      log.warn({ code: error.code }, error.message);
      reject(error);
    };
  });
  // Many containers may boot at once, and Node warns of a leak at the eleventh listener.
  if (stalled.size === 0) process.on('beforeExit', giveUpAll);
  stalled.add(giveUp);
  try {
    await Promise.race([work, hopeless]);
  } finally {
    clearTimeout(timer);
    stalled.delete(giveUp);
    if (stalled.size === 0) process.off('beforeExit', giveUpAll);
  }
}

/** For each step that is being awaited, in any container, the function that gives up on it. */
const stalled = new Set<() => void>();

function giveUpAll(): void {
  for (const giveUp of stalled) giveUp();
}

/** From a bean that nothing needs, down to `bean`. */
function pathTo({ destroyOrder }: Engine, bean: Bean): Bean[] {
  const path = [bean];
  for (const { rank } of path) {
    const consumer = destroyOrder
      .consumersOf(path.at(-1)!)
      .find((candidate) => candidate.rank > rank);
    if (consumer) path.push(consumer);
  }
  return path.toReversed();
}
