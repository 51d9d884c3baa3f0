import { noDestroyMethod } from '../errors/runtime-errors.js';
import type { MemberKey } from '../model/behaviour.js';
import type { Bean } from '../model/plan.js';
import { tokenName } from '../model/token.js';

/** A method's name, or a function that takes the bean. */
export type DestroyHook = MemberKey | ((bean: never) => unknown);

/** One call that is owed when a scope ends. */
export interface Disposal {
  readonly bean: Bean;
  /** The bean whose place in the order it takes: for a prototype, the one that holds it. */
  readonly anchor: Bean;
  readonly instance: unknown;
  readonly hook: DestroyHook;
}

type Methods = Record<MemberKey, () => unknown>;

const NONE: readonly DestroyHook[] = [];
const { asyncDispose, dispose } = Symbol;
const ASYNC_DISPOSE = [asyncDispose];
const DISPOSE = [dispose];

/** How an instance with no `@PreDestroy` hook ends. A `borrowed` one is disposed by its own bean. */
export function fallbackHooks(
  bean: Bean,
  instance: unknown,
  borrowed: boolean,
): readonly DestroyHook[] {
  const option = bean.definition.blueprint.destroy;
  if (option === false || instance === undefined || instance === null) return NONE;
  if (typeof option === 'function') return [option];
  if (option !== undefined) {
    if (typeof (instance as Methods)[option] !== 'function') throw noDestroyMethod(bean, option);
    return [option];
  }
  if (borrowed || (typeof instance !== 'object' && typeof instance !== 'function')) return NONE;
  if (hasMethod(instance, asyncDispose)) return ASYNC_DISPOSE;
  return hasMethod(instance, dispose) ? DISPOSE : NONE;
}

/** `in` comes first, because a mock that answers every property has nothing to dispose. */
function hasMethod(instance: object, key: symbol): boolean {
  return key in instance && typeof (instance as Methods)[key] === 'function';
}

export function callHook({ instance, hook }: Disposal): unknown {
  return typeof hook === 'function' ? hook(instance as never) : (instance as Methods)[hook]!();
}

export function describeDisposal({ bean, hook }: Disposal): string {
  if (typeof hook === 'function') return `The destroy option of ${bean.definition.title}`;
  return describeHook(bean, hook);
}

export function describeHook({ definition: { title, blueprint } }: Bean, key: MemberKey): string {
  const call = `${tokenName(key)}()`;
  return blueprint.source.kind === 'class' ? `${title}.${call}` : `${call} of ${title}`;
}
