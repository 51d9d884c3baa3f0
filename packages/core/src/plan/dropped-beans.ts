import type { Request } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import { failedFilter, seesEverything } from './find-candidates.js';
import type { Inventory } from './read-container.js';

const MOST_LINES = 10;

/** The beans of a point's type that are not candidates, each with the reason as a predicate. */
export function droppedBeans(inventory: Inventory, request: Request): Map<Definition, string> {
  const { catalog, inactive, inactiveCatalog, visibility } = inventory;
  const dropped = new Map<Definition, string>();
  for (const bean of catalog.considered(request.point)) {
    const filter = droppingFilter(request, bean);
    const module = seesEverything(request) ? undefined : request.consumer?.module;
    if (filter) dropped.set(bean, `does not match ${filter}`);
    else if (module && !visibility.sees(module, bean))
      dropped.set(bean, `is in ${bean.module.name}, and ${module.name} does not see it`);
  }
  for (const bean of inactiveCatalog.considered(request.point))
    dropped.set(bean, `is inactive: it ${inactive.get(bean)!.reason}`);
  return dropped;
}

/** The filter that drops a bean. A `@Where` that throws for one that it was never asked about drops it. */
export function droppingFilter(request: Request, bean: Definition): string | undefined {
  try {
    return failedFilter(request, bean)?.text;
  } catch {
    return '@Where(…)';
  }
}

/** A sentence for each, in an order that registration does not affect. */
export function describeDropped(dropped: ReadonlyMap<Definition, string>): string[] {
  const lines = [...dropped].map(([bean, reason]) => `${bean.baseName} ${reason}.`).toSorted();
  if (lines.length <= MOST_LINES) return lines;
  return [...lines.slice(0, MOST_LINES), `${lines.length - MOST_LINES} more were dropped.`];
}
