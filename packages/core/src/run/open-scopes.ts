import type { Scope } from './scope.js';

/** The scopes that shutdown must end. A linked list, because a `Set` would hash every request. */
export class OpenScopes {
  private newest: Scope | undefined = undefined;

  add(scope: Scope): void {
    scope.older = this.newest;
    if (this.newest) this.newest.newer = scope;
    this.newest = scope;
  }

  remove(scope: Scope): void {
    const { older, newer } = scope;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else if (this.newest === scope) this.newest = older;
    scope.older = scope.newer = undefined;
  }

  newestFirst(): Scope[] {
    const scopes: Scope[] = [];
    for (let scope = this.newest; scope; scope = scope.older) scopes.push(scope);
    return scopes;
  }
}
