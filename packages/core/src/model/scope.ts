/** One of the built-in scopes, or a name given to `defineScope`. */
export type ScopeName =
  | 'singleton'
  | 'prototype'
  | 'request'
  | 'session'
  | 'websocket'
  | 'application'
  | (string & {});

/** A scope's name, or its decorator. */
export type ScopeRef = ScopeName | { readonly scopeName: ScopeName };

export function scopeNameOf(scope: ScopeRef): ScopeName {
  return typeof scope === 'string' ? scope : scope.scopeName;
}

/** Whether a bean of this scope lives as long as the application. */
export function isPermanent(scope: ScopeName): boolean {
  return scope === 'singleton' || scope === 'application';
}

/** Whether the right instance of this scope depends on who is calling. */
export function isContextual(scope: ScopeName): boolean {
  return scope !== 'prototype' && !isPermanent(scope);
}
