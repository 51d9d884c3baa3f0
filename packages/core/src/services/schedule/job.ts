import type { MarkedMethod } from '../../declare/method-mark.js';
import type { Runtime, WorkSource } from '../../model/runtime.js';
import { methodCaller } from '../method-caller.js';
import type { Timetable } from './timetable.js';

/** Runs one method on its timetables, never twice at once. */
export class Job implements WorkSource {
  readonly #call: () => Promise<void>;
  #cancels: (() => void)[] = [];
  #run: Promise<void> | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly method: MarkedMethod<Timetable>,
  ) {
    this.#call = methodCaller(runtime, method);
  }

  start(): void {
    if (this.runtime.closing) return;
    this.#cancels = this.method.values.map((timetable) => timetable.start(() => this.#tick()));
  }

  async stop(): Promise<void> {
    for (const cancel of this.#cancels) cancel();
    await this.#run;
  }

  running(): string[] {
    return this.#run ? [this.method.title] : [];
  }

  #tick(): void {
    const { runtime, method } = this;
    if (runtime.closing) return;
    if (this.#run) {
      return runtime.log.debug(`${method.title} is still running, so this run is skipped.`);
    }
    this.#run = this.#runOnce().finally(() => (this.#run = undefined));
  }

  async #runOnce(): Promise<void> {
    const { runtime, method } = this;
    const scope = runtime.openScope('request');
    scope.id = crypto.randomUUID(); // The global loads at first use; an import would slow every start.
    scope.hold();
    try {
      await (runtime.plan.usesScopes ? runtime.enter(scope, this.#call) : this.#call());
    } catch (error) {
      const fields = { bean: method.definition.name, reqId: scope.id, err: error };
      runtime.log.error(fields, `The scheduled run of ${method.title} failed.`);
    }
    scope.release();
    scope.close();
    // Its request beans may hold what the next run needs, such as a transaction.
    await new Promise<void>((resolve) => scope.onEnd(resolve));
  }
}
