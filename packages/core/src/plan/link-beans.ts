import { notProxyable } from '../errors/wiring-problems.js';
import type { Point } from '../model/point.js';
import type { Report } from '../model/problem.js';
import type { Beans, PlannedBean, PlannedLink } from './create-beans.js';
import { decideAccess } from './decide-access.js';
import { fillPoint } from './fill-point.js';
import { append } from './grouping.js';
import { tieAspects, type Aspects } from './plan-aspects.js';
import type { Inventory } from './read-container.js';

/** Gives each bean of one container its injections: its own points, then its ties. */
export function linkBeans(
  inventory: Inventory,
  beans: Beans,
  aspects: Aspects,
  excusesAspects: boolean,
  report: Report,
): void {
  const inject = (consumer: PlannedBean, point: Point): void => {
    const request = { consumer: consumer.definition, point };
    let links: PlannedLink[] | undefined;
    for (const candidate of fillPoint(inventory, request, report)) {
      const bean = beans.byDefinition.get(candidate);
      // A broken alias has been reported, and a tie to an inactive bean ties nothing.
      if (!bean) continue;
      const access = decideAccess(consumer, point, bean, candidate);
      if (access) links = append(links, { bean, name: candidate.name, access });
      else report.problem(notProxyable(request, bean.definition));
    }
    consumer.injections.push({ point, links: links ?? [] });
  };

  for (const bean of beans.all) {
    if (bean.container !== inventory.index) continue;
    const { definition } = bean;
    for (const point of definition.blueprint.points) inject(bean, point);
    for (const tie of tieAspects(definition, aspects, excusesAspects, report)) inject(bean, tie);
    inventory.ties.get(definition)?.forEach((tie) => inject(bean, tie));
  }
}
