import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Token } from '../model/token.js';
import { groupBy, sortedBy } from './grouping.js';

/** Beans of one type, arranged by what each step of choosing looks at. */
export interface Rankings {
  readonly primaries: readonly Definition[];
  /** Those that are not `@Fallback()`. */
  readonly regulars: readonly Definition[];
  readonly byName: ReadonlyMap<string | undefined, readonly Definition[]>;
  /** Those that have a priority, lowest first. */
  readonly byPriority: readonly Definition[];
  /** Those provided under exactly the token. */
  readonly exact: readonly Definition[];
  readonly exactByModule: ReadonlyMap<ModuleNode, readonly Definition[]>;
}

export function rank(beans: readonly Definition[], token: Token): Rankings {
  const exact = beans.filter((bean) => bean.token === token);
  const numbered = beans.filter(({ priority }) => priority !== undefined);
  return {
    primaries: beans.filter(({ primary }) => primary),
    regulars: beans.filter(({ fallback }) => !fallback),
    byName: groupBy(beans, ({ baseName }) => baseName),
    byPriority: sortedBy(numbered, ({ priority }) => priority!),
    exact,
    exactByModule: groupBy(exact, ({ module }) => module),
  };
}
