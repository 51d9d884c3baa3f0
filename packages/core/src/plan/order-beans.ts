import type { Report } from '../model/problem.js';
import { checkCycle } from './check-cycle.js';
import { isDirect, linkedBeans, type PlannedBean } from './create-beans.js';
import { components } from './graph.js';

/** Ranks each bean after all that it uses. Within a cycle, after all that it holds directly. */
export function orderBeans(beans: readonly PlannedBean[], report: Report): PlannedBean[] {
  const ordered: PlannedBean[] = [];
  // What a component links to outside itself has been ranked before it.
  const heldAndUnranked = (bean: PlannedBean): PlannedBean[] =>
    linkedBeans(bean, (link) => isDirect(link) && link.bean.rank < 0);

  for (const component of components(beans, linkedBeans)) {
    const knots = component.length === 1 ? [component] : components(component, heldAndUnranked);
    for (const knot of knots) {
      const cyclic = knot.length > 1 || heldAndUnranked(knot[0]!).length > 0;
      if (cyclic) checkCycle(knot, report);
      for (const bean of knot) bean.rank = ordered.push(bean) - 1;
    }
  }
  return ordered;
}
