import type { Link } from '../model/plan.js';
import type { Report } from '../model/problem.js';
import { checkCycle } from './check-cycle.js';
import { isDirect, linkedBeans } from './create-beans.js';
import type { PlannedBean } from './planned-bean.js';
import { components } from './graph.js';

/** Ranks each bean after all that it uses. Within a cycle, after all that it holds directly. */
export function orderBeans(beans: readonly PlannedBean[], report: Report): PlannedBean[] {
  const ordered: PlannedBean[] = [];
  const rank = (bean: PlannedBean): void => void (bean.rank = ordered.push(bean) - 1);
  const unranked = (bean: PlannedBean): PlannedBean[] => linkedBeans(bean, isUnranked);
  const heldAndUnranked = (bean: PlannedBean): PlannedBean[] =>
    linkedBeans(bean, (link) => isDirect(link) && isUnranked(link));

  const rankFrom = (start: PlannedBean): void => {
    for (const component of components([start], unranked)) {
      // What a component links to outside itself has been ranked before it.
      const knots = component.length === 1 ? [component] : components(component, heldAndUnranked);
      for (const knot of knots) {
        const cyclic = knot.length > 1 || heldAndUnranked(knot[0]!).length > 0;
        if (cyclic) checkCycle(knot, report);
        knot.forEach(rank);
      }
    }
  };

  beans.forEach((bean) => {
    if (bean.rank >= 0) return;
    // Imports come first, so most beans follow all that they use, and need no search for cycles.
    if (bean.links.some(isUnranked)) rankFrom(bean);
    else rank(bean);
  });
  return ordered;
}

function isUnranked({ bean }: Link): boolean {
  return bean.rank < 0;
}
