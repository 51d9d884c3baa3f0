import type { Request } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import type { Verdict } from '../model/plan.js';
import { collects } from '../model/point.js';
import { chooseCandidate } from './choose-candidate.js';
import { droppedBeans } from './dropped-beans.js';
import { findCandidates, targetOf } from './find-candidates.js';
import { Findings } from './findings.js';
import type { Inventory } from './read-container.js';

type Outcome = Omit<Verdict, 'definition'>;

const won = (reason: string): Outcome => ({ chosen: true, reason });
const lost = (reason: string): Outcome => ({ chosen: false, reason });

/** Chooses again, and says what became of each bean. A boot keeps none of this. */
export function explainPoint(inventory: Inventory, request: Request): Verdict[] {
  const { consumer, point } = request;
  if (point.pinned) return [{ definition: point.pinned, ...won('is the very bean meant') }];

  const candidates = findCandidates(inventory, request, new Findings()) ?? [];
  const isCandidate = new Set(candidates);
  const judge = judgeOf(inventory, request, candidates);
  const dropped = droppedBeans(inventory, request);
  const outcomeOf = (bean: Definition): Outcome => {
    if (isCandidate.has(bean)) return judge(bean);
    if (dropped.has(bean)) return lost(dropped.get(bean)!);
    if (targetOf(inventory, bean) === consumer) return lost('is the consumer itself');
    return lost('is built in, and yields to any other bean');
  };
  return [inventory.catalog, inventory.inactiveCatalog]
    .flatMap((catalog) => catalog.considered(point))
    .map((definition) => ({ definition, ...outcomeOf(definition) }));
}

function judgeOf(
  inventory: Inventory,
  request: Request,
  candidates: readonly Definition[],
): (candidate: Definition) => Outcome {
  const { point } = request;
  if (candidates.length === 0 || collects(point) || point.site.kind === 'tie')
    return () => won('fits, and all that fit are taken');
  const choice = chooseCandidate(inventory, request, candidates);
  if (!choice.winner) return () => lost('fits, but no one bean wins');
  const { winner } = choice;
  const reason = choice.step?.reason ?? 'is the only candidate';
  return (candidate) => {
    if (candidate === winner) return won(reason);
    if (targetOf(inventory, candidate) === targetOf(inventory, winner))
      return lost(`is the same bean as ${winner.name}`);
    return lost(`loses to ${winner.name}, which ${reason}`);
  };
}
