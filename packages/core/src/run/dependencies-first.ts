import type { Steps } from './build-steps.js';
import type { Builder } from './builder.js';
import { keepPart, type Construction, type Parts } from './construction.js';
import type { Dependency } from './dependency.js';

/** A chain of dependencies longer than this is not built by recursion, which would overflow. */
export const DEEP = 100;

/** Builds what `builder`'s points need, so that filling them afterwards cannot come to wait. */
export function* dependenciesFirst(construction: Construction, builder: Builder): Steps {
  const { assembler } = builder.engine;
  if (!construction.mayWait) {
    // A prototype that comes with its parts is one step of a chain that is being built already.
    if (builder.depth <= DEEP || (builder.isPrototype && construction.parts)) return;
    buildFromFarEnd(construction, builder);
    buildDeepPrototypes(construction, builder);
    return;
  }
  if (construction.depth > DEEP) yield Promise.resolve(); // Resumes on an empty stack.
  for (const dependency of builder.wiring.dependencies) {
    const { target } = dependency;
    const other = assembler.soon(target, dependency.scopeFor(construction), construction);
    if (other && !other.finished) yield assembler.join(other);
    if (target.isPrototype) keepPart(construction, dependency, other!.instance);
  }
}

function buildFromFarEnd(construction: Construction, builder: Builder): void {
  const missing = new Map<Builder, Dependency>();
  const consumers = [builder];
  for (const consumer of consumers) {
    for (const dependency of consumer.wiring.dependencies) {
      const { target } = dependency;
      const built =
        !target.isPrototype && target.slot in dependency.scopeFor(construction).instances;
      if (built || missing.has(target)) continue;
      missing.set(target, dependency);
      consumers.push(target);
    }
  }
  for (const [target, dependency] of [...missing].toSorted(
    ([a], [b]) => a.bean.rank - b.bean.rank,
  )) {
    if (!target.isPrototype) dependency.supply(construction);
  }
}

/** No scope keeps a prototype, so each is handed the ones that were built for it. */
function buildDeepPrototypes(construction: Construction, builder: Builder): void {
  const visit = (consumer: Builder, parts: Parts = new Map()) => ({
    parts,
    left: consumer.wiring.dependencies
      .filter(({ target }) => target.isPrototype && target.depth > DEEP)
      .toReversed(),
  });
  const path = [visit(builder, (construction.parts ??= new Map()))];
  for (;;) {
    const next = path.at(-1)!.left.at(-1);
    if (next) {
      path.push(visit(next.target));
      continue;
    }
    const { parts } = path.pop()!;
    const consumer = path.at(-1);
    if (!consumer) return;
    const ready = consumer.left.pop()!;
    const { assembler } = builder.engine;
    consumer.parts.set(ready, assembler.now(ready.target, construction.scope, construction, parts));
  }
}
