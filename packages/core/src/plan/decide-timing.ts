import { lazyAsyncPrototype } from '../errors/wiring-problems.js';
import type { Link } from '../model/plan.js';
import type { Report } from '../model/problem.js';
import { isPermanent } from '../model/scope.js';
import { isDirect, linkedBeans } from './create-beans.js';
import type { PlannedBean } from './planned-bean.js';
import { closure } from './graph.js';
import { addTo } from './grouping.js';

/** Decides which beans are built at boot, and which take an `await` to build later. */
export function decideTiming(beans: readonly PlannedBean[], report: Report): void {
  const async: PlannedBean[] = [];
  beans.forEach((bean) => {
    const { lazy, blueprint } = bean.definition;
    bean.eager = bean.scope === 'singleton' && !lazy && blueprint.source.kind !== 'fed';
    if (blueprint.async) async.push(bean);
  });
  if (async.length === 0) return;

  const holders = consumersOf(beans, isDirect);
  const findAwaiting = (): Set<PlannedBean> =>
    closure(async, (bean) => (bean.eager ? [] : (holders.get(bean) ?? [])));

  // Nothing can await a bean behind a proxy, and no request should wait for a singleton.
  const awaiting = findAwaiting();
  for (const bean of awaiting) if (bean.scope === 'application') bean.eager = true;
  for (const consumer of beans) {
    const cannotWait = ({ access }: Link): boolean =>
      access === 'direct' ? consumer.scope !== 'singleton' : access !== 'provider';
    for (const target of linkedBeans(consumer, cannotWait)) {
      if (isPermanent(target.scope) && awaiting.has(target)) target.eager = true;
    }
  }
  for (const bean of findAwaiting()) bean.awaits = true;
  for (const bean of beans) if (!bean.positional) checkLazyPrototypes(bean, report);
}

/** For each bean, those that link to it through a link that `follows` accepts. */
export function consumersOf(
  beans: readonly PlannedBean[],
  follows: (link: Link) => boolean,
): Map<PlannedBean, PlannedBean[]> {
  const consumers = new Map<PlannedBean, PlannedBean[]>();
  for (const consumer of beans) {
    for (const target of linkedBeans(consumer, follows)) addTo(consumers, target, consumer);
  }
  return consumers;
}

function checkLazyPrototypes({ definition, injections }: PlannedBean, report: Report): void {
  for (const { point, links } of injections) {
    if (point.site.kind === 'tie') continue;
    for (const { access, bean } of links) {
      if (access === 'lazy' && bean.scope === 'prototype' && bean.awaits)
        report.problem(lazyAsyncPrototype({ consumer: definition, point }, bean.definition));
    }
  }
}
