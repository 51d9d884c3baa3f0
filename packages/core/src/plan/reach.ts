import type { Bean, Link, Plan } from '../model/plan.js';
import { isContextual } from '../model/scope.js';
import { linkedBeans, type Beans } from './create-beans.js';
import type { PlannedBean } from './planned-bean.js';
import { consumersOf } from './decide-timing.js';
import { closure } from './graph.js';
import { sortedBy } from './grouping.js';
import type { Inventory } from './read-container.js';

/** Answers what code in some beans can come to use. */
export function planReach(
  inventories: readonly Inventory[],
  { all, byDefinition }: Beans,
): Pick<Plan, 'reach' | 'toPrepare' | 'usesScopes'> {
  const beansOf = (container: number): PlannedBean[] =>
    inventories[container]!.definitions.flatMap((one) => byDefinition.get(one) ?? []);
  const isHeld = ({ access }: Link): boolean => access !== 'provider';
  const needsPreparing = ({ scope, awaits }: Bean): boolean => awaits && isContextual(scope);

  // Each route asks, so its search keeps to the beans that lead to something to prepare.
  const prepared = all.filter(needsPreparing);
  const consumers = consumersOf(prepared.length > 0 ? all : [], isHeld);
  const leading = closure<Bean>(prepared, (bean) => consumers.get(bean as PlannedBean) ?? []);

  return {
    usesScopes: all.some(usesScopes),
    reach: (beans) =>
      closure(beans as PlannedBean[], (bean) =>
        bean.definition.builtIn?.looksUp ? beansOf(bean.container) : linkedBeans(bean),
      ),
    toPrepare(beans) {
      if (leading.size === 0) return [];
      const reached = closure(beans as PlannedBean[], (bean) =>
        linkedBeans(bean, (link) => isHeld(link) && leading.has(link.bean)),
      );
      return sortedBy([...reached].filter(needsPreparing), ({ rank }) => rank);
    },
  };
}

/** A built-in counts only where something links to it. */
function usesScopes({ definition, scope, links }: Bean): boolean {
  return (isContextual(scope) && !definition.builtIn) || links.some(needsScopes);
}

function needsScopes({ access, bean }: Link): boolean {
  if (isContextual(bean.scope) || bean.definition.builtIn?.readsScopes) return true;
  // Such a prototype ends with the request that asked for it.
  return access === 'provider' && bean.scope === 'prototype';
}
