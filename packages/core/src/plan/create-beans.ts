import type { Definition } from '../model/definition.js';
import type { Link } from '../model/plan.js';
import { isContextual } from '../model/scope.js';
import { addTo } from './grouping.js';
import { PlannedBean } from './planned-bean.js';
import type { Inventory } from './read-container.js';
import { isAlias } from './resolve-aliases.js';

export interface Beans {
  /** In registration order, container by container. */
  readonly all: readonly PlannedBean[];
  /** Also holds aliases, and the definitions that share an earlier container's bean. */
  readonly byDefinition: ReadonlyMap<Definition, PlannedBean>;
}

/** Makes a bean of each definition, or gives it the bean that an earlier container shares. */
export function createBeans(inventories: readonly Inventory[]): Beans {
  const all: PlannedBean[] = [];
  const byDefinition = new Map<Definition, PlannedBean>();
  const shared = new Map<unknown, PlannedBean[]>();
  for (const { index, definitions, targets } of inventories) {
    // Two beans of one container stay two, also where another container has them both.
    const taken = new Set<PlannedBean>();
    const findTwin = (definition: Definition): PlannedBean | undefined =>
      shared
        .get(definition.token)
        ?.find((other) => !taken.has(other) && areSame(other.definition, definition));
    definitions.forEach((definition) => {
      if (isAlias(definition)) return;
      const shares = inventories.length > 1 && isShared(definition);
      let bean = shares ? findTwin(definition) : undefined;
      if (!bean) {
        all.push((bean = new PlannedBean(definition, index)));
        if (shares) addTo(shared, definition.token, bean);
      }
      if (shares) taken.add(bean);
      byDefinition.set(definition, bean);
    });
    for (const [alias, target] of targets) byDefinition.set(alias, byDefinition.get(target)!);
  }
  return { all, byDefinition };
}

function isShared({ scope, builtIn }: Definition): boolean {
  return scope === 'application' || scope === 'session' || (!!builtIn && isContextual(scope));
}

function areSame(a: Definition, b: Definition): boolean {
  return (
    a.scope === b.scope && a.baseName === b.baseName && implementationOf(a) === implementationOf(b)
  );
}

function implementationOf({ blueprint: { source } }: Definition): unknown {
  if (source.kind === 'class') return source.type;
  if (source.kind === 'factory') return source.code;
  return source.kind === 'value' ? source.value : source.kind;
}

/** The beans that `bean` links to, through the links that `follows` accepts. */
export function linkedBeans(
  { links }: PlannedBean,
  follows?: (link: Link) => boolean,
): PlannedBean[] {
  return (follows ? links.filter(follows) : links).map((link) => link.bean);
}

/** Whether the linked bean must exist before its consumer can. */
export function isDirect({ access }: Link): boolean {
  return access === 'direct';
}
