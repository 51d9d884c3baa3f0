import type { Request } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import { collects } from '../model/point.js';
import { FEW } from './catalog.js';
import { seesEverything, targetOf } from './find-candidates.js';
import { nameOfPoint } from './point-name.js';
import type { Inventory } from './read-container.js';

/**
 * The bean that the steps would choose by `@Primary()` or by name, where indexes alone show it.
 * Without this, many points of a type that has many beans would take quadratic time.
 */
export function findObviousWinner(inventory: Inventory, request: Request): Definition | undefined {
  const { catalog, visibility } = inventory;
  const { consumer, point } = request;
  const { token } = point;
  if (token === undefined || catalog.ofType(token).length <= FEW) return undefined;
  if (seesEverything(request) || collects(point) || point.filters.length > 0) return undefined;

  const isCandidate = (bean: Definition): boolean =>
    targetOf(inventory, bean) !== consumer && visibility.sees(consumer!.module, bean);
  const shelf = catalog.shelfOf(token);
  if (shelf.primaries.length > FEW) return undefined;
  const primaries = shelf.primaries.filter(isCandidate);
  if (primaries.length > 0) return primaries.length === 1 ? primaries[0] : undefined;

  const name = nameOfPoint(point);
  if (!name || name.name.length < 2 || catalog.named(name.name).length > FEW) return undefined;
  const [named, rival] = catalog
    .named(name.name)
    .filter((bean) => bean.baseName === name.name && shelf.places.has(bean) && isCandidate(bean));
  if (!named || rival || named.fallback) return undefined;
  // A fragile name that overrules a later step earns a warning, which takes all the steps.
  return shelf.ranked && (!name.stable || named.nameOrigin === 'class') ? undefined : named;
}
