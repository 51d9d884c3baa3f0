import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Point } from '../model/point.js';
import { QUALIFIER } from '../model/qualifier.js';
import type { Token } from '../model/token.js';
import { addTo, groupBy, remember, sortedBy } from './grouping.js';
import type { Visibility } from './visibility.js';

/** The beans of a type that has many, arranged so that a module need not look at them all. */
interface Shelf {
  readonly places: Map<Definition, number>;
  readonly byModule: Map<ModuleNode, Definition[]>;
  readonly exported: Definition[];
  /** Whether a module may be passing on one that is not its own, by its token. */
  readonly relayed: boolean;
  readonly seen: Map<ModuleNode, Definition[]>;
  readonly primaries: Definition[];
  /** Whether a priority or an exact token could decide among them. */
  readonly ranked: boolean;
}

const NONE: readonly Definition[] = [];
/** Up to this many beans of a type, looking at each is cheaper than any index. */
export const FEW = 8;

/** Finds definitions by type and by name. Every answer is in registration order. */
export class Catalog {
  readonly #byType = new Map<Token, Definition[]>();
  readonly #shelves = new Map<Token, Shelf>();
  #byName: Map<unknown, Definition[]> | undefined;

  constructor(
    private readonly definitions: readonly Definition[],
    private readonly visibility: Visibility,
  ) {
    for (const definition of definitions) {
      for (const type of definition.types) addTo(this.#byType, type, definition);
    }
  }

  types(): Iterable<Token> {
    return this.#byType.keys();
  }

  ofType(token: Token): readonly Definition[] {
    return this.#byType.get(token) ?? NONE;
  }

  /** The beans that `@Qualifier(name)` keeps, built-ins aside. */
  named(name: string | undefined): readonly Definition[] {
    this.#byName ??= indexByName(this.definitions);
    return this.#byName.get(name) ?? NONE;
  }

  /** The beans of a point's type in any module. Where its type was erased, those of its name. */
  considered({ token, filters }: Point): readonly Definition[] {
    if (token !== undefined) return this.ofType(token);
    return this.named(filters.find(({ name }) => name !== undefined)?.name);
  }

  /** Those of them that `module` sees, less some that the point's filters would drop anyway. */
  offered(module: ModuleNode, point: Point): readonly Definition[] {
    const { token, filters } = point;
    const all = this.considered(point);
    if (token === undefined || all.length <= FEW) return this.#seen(module, all);
    const name = filters.find((filter) => filter.name !== undefined)?.name;
    if (name === undefined || this.named(name).length > FEW) return this.visible(module, token);
    return this.#seen(module, this.named(name)).filter(({ types }) => types.includes(token));
  }

  visible(module: ModuleNode, token: Token): readonly Definition[] {
    const all = this.ofType(token);
    if (all.length <= FEW) return this.#seen(module, all);
    const shelf = this.shelfOf(token);
    return remember(shelf.seen, module, () => {
      const { places, byModule, exported, relayed } = shelf;
      const sources = this.visibility.sourcesOf(module);
      const foreign =
        !relayed && sources.hasFewerThan(exported.length)
          ? [...sources.known, ...this.visibility.globals].flatMap((m) => byModule.get(m) ?? [])
          : exported;
      const seen = new Set([...(byModule.get(module) ?? []), ...this.#seen(module, foreign)]);
      return sortedBy(seen, (definition) => places.get(definition)!);
    });
  }

  shelfOf(token: Token): Shelf {
    return remember(this.#shelves, token, () => this.#shelve(token));
  }

  #seen(module: ModuleNode, definitions: readonly Definition[]): readonly Definition[] {
    // Nearly every point has one bean of its type, and then no list is made.
    if (definitions.length === 1)
      return this.visibility.sees(module, definitions[0]!) ? definitions : NONE;
    return definitions.filter((definition) => this.visibility.sees(module, definition));
  }

  #shelve(token: Token): Shelf {
    const all = this.ofType(token);
    const { visibility } = this;
    const exported = all.filter((one) => visibility.exports(one.module, one));
    return {
      places: new Map(all.map((definition, place) => [definition, place])),
      byModule: groupBy(all, ({ module }) => module),
      exported,
      relayed: exported.some((one) => visibility.mayBeRelayed(one)),
      seen: new Map(),
      primaries: all.filter(({ primary }) => primary),
      ranked: all.some((one) => one.priority !== undefined || one.token === token),
    };
  }
}

/** The values for which `@Qualifier(value)` keeps a bean. */
export function qualifierValuesOf({ name, baseName, labels }: Definition): Set<string> {
  const values = labels.filter(({ kind }) => kind === QUALIFIER).map(({ value }) => value);
  return new Set([name, baseName, ...values.filter((value) => typeof value === 'string')]);
}

function indexByName(definitions: readonly Definition[]): Map<unknown, Definition[]> {
  const byName = new Map<unknown, Definition[]>();
  for (const definition of definitions) {
    if (definition.builtIn) continue;
    for (const name of qualifierValuesOf(definition)) addTo(byName, name, definition);
  }
  return byName;
}
