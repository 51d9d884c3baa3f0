import { duplicateKey, fragileName, type Request } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import type { Report } from '../model/problem.js';
import { chooseCandidate } from './choose-candidate.js';
import { diagnoseAmbiguous } from './diagnose-ambiguous.js';
import { diagnoseMissing, isKnockOn } from './diagnose-missing.js';
import { distinct, findCandidates, inListOrder, targetOf } from './find-candidates.js';
import { groupBy } from './grouping.js';
import type { Inventory } from './read-container.js';
import { shortlist } from './shortlist.js';

const NONE: readonly Definition[] = [];

/** The definitions that a point receives, aliases as they are. What goes wrong is reported. */
export function fillPoint(
  inventory: Inventory,
  request: Request,
  report: Report,
): readonly Definition[] {
  const { pinned, token, filters, shape, optional, site } = request.point;
  if (pinned) return [pinned];
  // Nearly every point asks for a type that has one bean, in plain sight. It needs none of the rules.
  if (request.consumer && token !== undefined && shape === 'one' && filters.length === 0) {
    const only = inventory.catalog.only(request.consumer.module, token);
    if (only) return [only];
  }
  const contenders = shortlist(inventory, request);
  // If none of these wins, the error must name all the candidates, so the long way is taken.
  if (contenders.length > 0 && chooseCandidate(inventory, request, contenders).winner)
    return fillWithOne(inventory, request, contenders, report);

  const candidates = findCandidates(inventory, request, report);
  if (!candidates) return NONE;
  if (shape === 'list') return inListOrder(inventory, distinct(inventory, candidates));
  if (shape === 'map') return fillMap(inventory, request, candidates, report);

  if (candidates.length === 1) return candidates;
  if (candidates.length === 0) {
    if (!optional && !isKnockOn(inventory, request))
      report.problem(diagnoseMissing(inventory, request));
    return NONE;
  }
  // `@DependsOn` receives nothing, so it need not choose: it waits for them all.
  if (site.kind === 'tie') return distinct(inventory, candidates);
  return fillWithOne(inventory, request, candidates, report);
}

function fillWithOne(
  inventory: Inventory,
  request: Request,
  candidates: readonly Definition[],
  report: Report,
): readonly Definition[] {
  const choice = chooseCandidate(inventory, request, candidates);
  if (!choice.winner) {
    if (!wereReported(inventory, choice.tied))
      report.problem(diagnoseAmbiguous(inventory, request, choice.tied, choice.tie));
    return NONE;
  }
  const { winner, step } = choice;
  if (step?.fragile?.(winner, request)) {
    // If nothing else would decide, a renaming fails the boot, which needs no warning.
    const otherwise = chooseCandidate(inventory, request, candidates, step).winner;
    if (otherwise && targetOf(inventory, otherwise) !== targetOf(inventory, winner))
      report.warn(fragileName(request, winner, otherwise));
  }
  return [winner];
}

function fillMap(
  inventory: Inventory,
  request: Request,
  candidates: readonly Definition[],
  report: Report,
): Definition[] {
  const members = distinct(inventory, candidates);
  for (const namesakes of groupBy(members, ({ name }) => name).values()) {
    if (namesakes.length > 1 && !wereReported(inventory, namesakes))
      report.problem(duplicateKey(request, namesakes));
  }
  return members;
}

/** Whether these beans have been reported for sharing a name in one module. */
function wereReported({ clashing }: Inventory, beans: readonly Definition[]): boolean {
  const { name, module } = beans[0]!;
  return beans.every((one) => clashing.has(one) && one.name === name && one.module === module);
}
