import { containerClosed, invalidArgument, scopeEnded } from '../errors/runtime-errors.js';
import type { Engine } from './engine.js';
import type { Scope } from './scope.js';
import { isThenable } from './timeout.js';

/** Holds the current scopes, and the root, until `work` settles. */
export function waitUntil(engine: Engine, work: PromiseLike<unknown>): void {
  if (!isThenable(work)) throw invalidArgument('waitUntil', work, 'a promise');
  const { root, carrier, log } = engine;
  const settled = Promise.resolve(work).catch((error: unknown) => {
    log.error({ err: error }, 'Work passed to waitUntil() failed.');
  });
  if (root.ended) throw containerClosed();
  const scopes: Scope[] = [];
  for (let frame = carrier.innermost(); frame; frame = frame.parent) {
    const scope = frame.scope as Scope | undefined;
    if (scope?.ended && scopes.length === 0) throw scopeEnded(scope.name);
    if (scope && !scope.ended) scopes.push(scope);
  }
  scopes.push(root);
  for (const scope of scopes) scope.hold();
  void settled.then(async () => {
    for (const scope of scopes) {
      scope.release();
      // Its destroy hooks may use the scopes around it.
      if (scope.ending) await scope.whenEnded();
    }
  });
}
