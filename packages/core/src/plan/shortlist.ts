import type { Request } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import { collects } from '../model/point.js';
import { FEW } from './catalog.js';
import { seesEverything, targetOf } from './find-candidates.js';
import { matchableName } from './point-name.js';
import type { Inventory } from './read-container.js';

type Beans = readonly Definition[];

/**
 * For a type that has many beans, the few candidates that any step could favour. If the steps find
 * a winner among them, it is the winner among all. Without this, many points of such a type would
 * take quadratic time. Empty where indexes cannot tell.
 */
export function shortlist(inventory: Inventory, request: Request): Beans {
  const { catalog } = inventory;
  const { consumer, point } = request;
  const { token } = point;
  if (token === undefined || catalog.ofType(token).length <= FEW) return [];
  if (seesEverything(request) || collects(point) || point.filters.length > 0) return [];
  // Listing what a module sees costs more than trying the whole container, so it comes second.
  return (
    contenders(inventory, request, catalog.ofType(token)) ??
    contenders(inventory, request, catalog.visible(consumer!.module, token)) ??
    []
  );
}

/** `undefined` if too many of `pool` turn out to be no candidates. */
function contenders(inventory: Inventory, request: Request, pool: Beans): Beans | undefined {
  const { catalog, visibility } = inventory;
  const { consumer, point } = request;
  const token = point.token!;
  const found = new Set<Definition>();
  let misses = 0;

  /** Takes candidates until they stand for `count` beans. Two are enough to show a tie. */
  const take = (ranked: Beans | undefined, count: number): void => {
    const targets = new Set<Definition>();
    for (const bean of ranked ?? []) {
      if (misses > FEW || targets.size === count) return;
      const target = targetOf(inventory, bean);
      if (target === consumer || bean.builtIn || !visibility.sees(consumer!.module, bean)) {
        misses++;
      } else {
        found.add(bean);
        targets.add(target);
      }
    }
  };

  const rankings = catalog.rankingsOf(pool, token);
  take(rankings.primaries, 2);
  if (found.size === 0) {
    take(rankings.regulars, 2);
    take(rankings.byName.get(matchableName(point)), Infinity);
    take(rankings.byPriority, 2);
    take(rankings.exact, 2);
    take(rankings.exactByModule.get(consumer!.module), 2);
  }
  return misses > FEW ? undefined : [...found];
}
