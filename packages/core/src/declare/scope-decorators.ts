import { invalidScopeName } from '../errors/declaration-problems.js';
import { scopeNameOf, type ScopeName, type ScopeRef } from '../model/scope.js';
import { beanDecorator, withOptionalCall, type Decorator } from './make-decorator.js';

/** Gives a bean a scope, and stands for that scope in `openScope` and `runInScope`. */
export interface ScopeDecorator {
  (): Decorator;
  (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void;
  readonly scopeName: ScopeName;
}

const BUILT_IN = ['singleton', 'prototype', 'request', 'session', 'websocket', 'application'];
const declared = new Set<ScopeName>(BUILT_IN);

/** Every scope that exists, so that a misspelt one is caught at boot. */
export function knownScopes(): ReadonlySet<ScopeName> {
  return declared;
}

/** Sets a bean's scope. Subclasses inherit it. */
export function Scope(scope: ScopeRef): Decorator {
  const needs = !scope && 'a scope';
  return beanDecorator('Scope', (bean) => (bean.scope = scopeNameOf(scope)), { needs });
}

function scopeDecorator(scopeName: ScopeName): ScopeDecorator {
  return Object.assign(
    withOptionalCall(() => Scope(scopeName)),
    { scopeName },
  );
}

/** One instance for each HTTP request, WebSocket message, scheduled run or `runInScope` call. */
export const RequestScope: ScopeDecorator = scopeDecorator('request');

/** One instance for each browser session. */
export const SessionScope: ScopeDecorator = scopeDecorator('session');

/** One instance for each WebSocket connection. */
export const WebSocketScope: ScopeDecorator = scopeDecorator('websocket');

/** One instance for the server, shared by every container mounted on it. */
export const ApplicationScope: ScopeDecorator = scopeDecorator('application');

/** Makes a scope of your own, with one instance for each `container.openScope` handle. */
export function defineScope(name: string): ScopeDecorator {
  if (typeof name !== 'string' || name === '' || BUILT_IN.includes(name))
    throw invalidScopeName(name);
  declared.add(name);
  return scopeDecorator(name);
}
