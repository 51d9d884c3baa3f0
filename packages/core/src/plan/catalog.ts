import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Point } from '../model/point.js';
import { QUALIFIER, type Filter, type LabelKind } from '../model/qualifier.js';
import type { Token } from '../model/token.js';
import { addTo, groupBy, remember, sortedBy } from './grouping.js';
import { rank, type Rankings } from './rankings.js';
import type { Visibility } from './visibility.js';

/** The beans of a type that has many, arranged so that a module need not look at them all. */
interface Shelf {
  readonly places: Map<Definition, number>;
  readonly byModule: Map<ModuleNode, Definition[]>;
  readonly exported: Definition[];
  /** Whether a module may be passing on one that is not its own, by its token. */
  readonly relayed: boolean;
  readonly seen: Map<ModuleNode, Definition[]>;
}

type LabelIndex = Map<LabelKind, Map<unknown, Definition[]>>;

const NONE: readonly Definition[] = [];
/** Up to this many beans of a type, looking at each is cheaper than any index. */
export const FEW = 8;

/** Finds definitions by type and by name. Every answer is in registration order. */
export class Catalog {
  readonly #byType = new Map<Token, Definition[]>();
  readonly #shelves = new Map<Token, Shelf>();
  readonly #rankings = new Map<readonly Definition[], Rankings>();
  #byLabel: LabelIndex | undefined;

  constructor(
    private readonly definitions: readonly Definition[],
    private readonly visibility: Visibility,
  ) {
    definitions.forEach((one) => {
      for (let index = 0; index < one.types.length; index++)
        addTo(this.#byType, one.types[index]!, one);
    });
  }

  types(): Iterable<Token> {
    return this.#byType.keys();
  }

  ofType(token: Token): readonly Definition[] {
    return this.#byType.get(token) ?? NONE;
  }

  /** The bean of a type that has no other, if `module` sees it. */
  only(module: ModuleNode, token: Token): Definition | undefined {
    const all = this.ofType(token);
    return all.length === 1 && this.visibility.sees(module, all[0]!) ? all[0] : undefined;
  }

  /** The beans of a point's type in any module. Where its type was erased, those of its name. */
  considered({ token, filters }: Point): readonly Definition[] {
    if (token !== undefined) return this.ofType(token);
    return this.#labelled(QUALIFIER, filters.find(({ name }) => name !== undefined)?.name);
  }

  /** Those of them that `module` sees, less some that the point's filters would drop anyway. */
  offered(module: ModuleNode, point: Point): readonly Definition[] {
    const { token, filters } = point;
    const all = this.considered(point);
    if (token === undefined || all.length <= FEW) return this.#seen(module, all);
    const narrow = filters.find((filter) => this.#keepsFew(filter));
    if (!narrow) return this.visible(module, token);
    const { places } = this.#shelfOf(token);
    const kept = new Set(narrow.anyOf!.flatMap(({ kind, value }) => this.#labelled(kind, value)));
    const ofType = [...kept].filter((definition) => places.has(definition));
    return sortedBy(this.#seen(module, ofType), (definition) => places.get(definition)!);
  }

  visible(module: ModuleNode, token: Token): readonly Definition[] {
    const all = this.ofType(token);
    if (all.length <= FEW) return this.#seen(module, all);
    const shelf = this.#shelfOf(token);
    return remember(shelf.seen, module, () => {
      const { places, byModule, exported, relayed } = shelf;
      const homes = this.visibility.homesFor(module, relayed, exported.length);
      const foreign = homes?.flatMap((home) => byModule.get(home) ?? []) ?? exported;
      const seen = new Set([...(byModule.get(module) ?? []), ...this.#seen(module, foreign)]);
      return sortedBy(seen, (definition) => places.get(definition)!);
    });
  }

  /** `pool` is an answer of `ofType` or `visible` for `token`. */
  rankingsOf(pool: readonly Definition[], token: Token): Rankings {
    return remember(this.#rankings, pool, () => rank(pool, token));
  }

  /** For `@Qualifier`, a name counts as a label. Built-ins have neither. */
  #labelled(kind: LabelKind, value: unknown): readonly Definition[] {
    this.#byLabel ??= indexByLabel(this.definitions);
    return this.#byLabel.get(kind)?.get(value) ?? NONE;
  }

  #keepsFew({ anyOf }: Filter): boolean {
    return anyOf?.every(({ kind, value }) => this.#labelled(kind, value).length <= FEW) ?? false;
  }

  #shelfOf(token: Token): Shelf {
    return remember(this.#shelves, token, () => this.#shelve(token));
  }

  #seen(module: ModuleNode, definitions: readonly Definition[]): readonly Definition[] {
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
    };
  }
}

/** The values for which `@Qualifier(value)` keeps a bean. */
export function qualifierValuesOf({ name, baseName, labels }: Definition): Set<string> {
  const values = labels.filter(({ kind }) => kind === QUALIFIER).map(({ value }) => value);
  return new Set([name, baseName, ...values.filter((value) => typeof value === 'string')]);
}

function indexByLabel(definitions: readonly Definition[]): LabelIndex {
  const index: LabelIndex = new Map();
  for (const definition of definitions) {
    if (definition.builtIn) continue;
    const names = [definition.name, definition.baseName].map((value) => ({
      kind: QUALIFIER,
      value,
    }));
    for (const { kind, value } of [...names, ...definition.labels]) {
      const byValue = remember(index, kind, () => new Map<unknown, Definition[]>());
      if (byValue.get(value)?.at(-1) !== definition) addTo(byValue, value, definition);
    }
  }
  return index;
}
