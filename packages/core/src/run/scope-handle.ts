import { closeFailed, invalidArgument, scopeEnded } from '../errors/runtime-errors.js';
import type { ScopeHandle } from '../model/container.js';
import type { Frame } from '../model/runtime.js';
import type { Engine } from './engine.js';
import type { Preparer } from './preparer.js';
import type { Scope } from './scope.js';

/** Runs `work` in `frame`, which holds its scope open meanwhile. */
export async function runHeld<R>(
  engine: Engine,
  scope: Scope,
  frame: Frame,
  prepare: Preparer | undefined,
  work: () => R,
): Promise<Awaited<R>> {
  scope.hold();
  try {
    return (await engine.enter(
      frame,
      prepare ? () => prepare().then(work) : (work as () => unknown),
    )) as Awaited<R>;
  } finally {
    scope.release();
  }
}

/** Ends a scope for a caller who is waiting, and who is told if a hook failed. */
export async function closeScope(scope: Scope): Promise<void> {
  const first = !scope.closed;
  scope.close();
  await scope.whenEnded();
  if (first && scope.failures) throw closeFailed(scope.failures);
}

export function makeScopeHandle(
  engine: Engine,
  scope: Scope,
  prepare: Preparer | undefined,
): ScopeHandle {
  const { name } = scope;
  const close = async (): Promise<void> => {
    // From inside `run`, waiting for the end would be waiting for itself.
    if (scope.held && engine.carrier.find(name)?.scope === scope) scope.close();
    else await closeScope(scope);
  };
  return {
    async run<R>(work: () => R): Promise<Awaited<R>> {
      if (typeof work !== 'function') throw invalidArgument('run', work, 'a function');
      if (scope.closed) throw scopeEnded(name);
      // It joins the caller's scopes: a tenant may outlive many requests, and serve each.
      return runHeld(
        engine,
        scope,
        { name, parent: engine.carrier.parentFor(name), scope },
        prepare,
        work,
      );
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}
