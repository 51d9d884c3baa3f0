import { failedTest } from '../errors/declaration-problems.js';
import { describeAsker, type Request } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import { collects } from '../model/point.js';
import type { Report } from '../model/problem.js';
import type { Filter } from '../model/qualifier.js';
import { answerOf } from './conditions.js';
import { sortedBy } from './grouping.js';
import type { Inventory } from './read-container.js';

/** The bean that a definition stands for: itself, unless it is an alias. */
export function targetOf({ targets }: Inventory, definition: Definition): Definition {
  return targets.get(definition) ?? definition;
}

/** Lookups and `@DependsOn` see every module. */
export function seesEverything({ consumer, point }: Request): boolean {
  return !consumer || point.site.kind === 'tie';
}

/** The first of a point's filters that drops a bean. Throws what a `@Where` test throws. */
export function failedFilter({ point }: Request, bean: Definition): Filter | undefined {
  return point.filters.find((filter) => !answerOf(filter.test(bean)));
}

/** The beans that may fill a point, or `undefined` if a filter threw, which is then reported. */
export function findCandidates(
  inventory: Inventory,
  request: Request,
  report: Report,
): readonly Definition[] | undefined {
  const { consumer, point } = request;
  const { catalog, supplied } = inventory;
  let found = seesEverything(request)
    ? catalog.considered(point)
    : catalog.offered(consumer!.module, point);
  if (point.filters.length > 0) {
    const standIn = point.token === undefined ? undefined : supplied.get(point.token);
    try {
      found = found.filter((bean) => bean === standIn || !failedFilter(request, bean));
    } catch (error) {
      report.problem(failedTest(describeAsker(request), '@Where', error));
      return undefined;
    }
  }
  if (found.length < 2 && !collects(point)) return found;

  const others = found.filter((bean) => targetOf(inventory, bean) !== consumer);
  if (others.length === 0) return collects(point) ? others : found;
  const provided = others.filter(({ builtIn }) => !builtIn);
  return provided.length > 0 ? provided : others;
}

/** One candidate for each bean: the bean itself if it is among them, else one of its aliases. */
export function distinct(inventory: Inventory, found: readonly Definition[]): Definition[] {
  const byTarget = new Map<Definition, Definition>();
  for (const candidate of found) {
    const target = targetOf(inventory, candidate);
    const kept = byTarget.get(target);
    if (!kept || candidate === target || (kept !== target && candidate.baseName < kept.baseName))
      byTarget.set(target, candidate);
  }
  return [...byTarget.values()];
}

/** By `@Order`, else `@Priority`; the unnumbered last. An alias with neither has its target's. */
export function inListOrder(inventory: Inventory, found: readonly Definition[]): Definition[] {
  return sortedBy(found, (candidate) => {
    const target = targetOf(inventory, candidate);
    return candidate.order ?? candidate.priority ?? target.order ?? target.priority ?? Infinity;
  });
}
