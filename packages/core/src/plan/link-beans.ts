import { PlainBlueprint } from '../declare/plain-blueprint.js';
import { notProxyable } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import type { Point } from '../model/point.js';
import type { Report } from '../model/problem.js';
import type { Beans } from './create-beans.js';
import { decideAccess, isConstantFor } from './decide-access.js';
import { fillPoint } from './fill-point.js';
import { tieAspects, type Aspects } from './plan-aspects.js';
import type { PlannedBean, PlannedInjection, PlannedLink } from './planned-bean.js';
import type { Inventory } from './read-container.js';

/** Gives each bean of one container its injections: its own points, then its ties. */
export function linkBeans(
  inventory: Inventory,
  beans: Beans,
  aspects: Aspects,
  excusesAspects: boolean,
  report: Report,
): void {
  const linkTo = (candidate: Definition, consumer: PlannedBean, point: Point): PlannedLink[] => {
    const bean = beans.byDefinition.get(candidate);
    // A broken alias has been reported, and a tie to an inactive bean ties nothing.
    if (!bean) return [];
    const access = decideAccess(consumer, point, bean, candidate);
    if (access) return [{ bean, name: candidate.name, access }];
    report.problem(notProxyable({ consumer: consumer.definition, point }, bean.definition));
    return [];
  };
  const inject = (consumer: PlannedBean, point: Point): PlannedInjection => {
    const candidates = fillPoint(inventory, { consumer: consumer.definition, point }, report);
    // `flatMap` is slow, and most points have one candidate.
    const links =
      candidates.length === 1
        ? linkTo(candidates[0]!, consumer, point)
        : candidates.flatMap((candidate) => linkTo(candidate, consumer, point));
    return { point, links };
  };

  beans.all.forEach((bean) => {
    if (bean.container !== inventory.index) return;
    const { definition } = bean;
    const added = inventory.ties.get(definition);
    const plainLinks = !added && linkPlainly(inventory, beans, bean);
    if (plainLinks) return bean.injectArguments(plainLinks);
    const own = definition.blueprint.points;
    const toAspects = tieAspects(definition, aspects, excusesAspects, report);
    const points = toAspects.length > 0 || added ? own.concat(toAspects, added ?? []) : own;
    bean.inject(points.map((point) => inject(bean, point)));
  });
}

/**
 * The links of a plain class, if there is nothing to decide: each annotation is the type of one
 * bean, which is in sight and needs no proxy. Most of a large app is linked so, without its points.
 */
function linkPlainly(
  { catalog }: Inventory,
  { byDefinition }: Beans,
  consumer: PlannedBean,
): PlannedLink[] | undefined {
  const { blueprint, module } = consumer.definition;
  const annotations = PlainBlueprint.annotationsOf(blueprint);
  if (!annotations) return undefined;
  // Made to size, because it is kept: see `compact`.
  // oxlint-disable-next-line unicorn/no-new-array
  const links = new Array<PlannedLink>(annotations.length);
  for (let index = 0; index < links.length; index++) {
    const only = catalog.only(module, annotations[index]!);
    const target = only && byDefinition.get(only);
    if (!target || target.definition !== only || !isConstantFor(consumer, target)) return undefined;
    links[index] = target.directLink();
  }
  return links;
}
