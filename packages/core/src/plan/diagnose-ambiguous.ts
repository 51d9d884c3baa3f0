import {
  ambiguousBean,
  MINIFIED_NAMES,
  unmatchedName,
  type Request,
} from '../errors/wiring-problems.js';
import { looksMinified } from '../errors/wording.js';
import type { Definition } from '../model/definition.js';
import type { Problem } from '../model/problem.js';
import { describeDropped, droppedBeans } from './dropped-beans.js';
import { nameOfPoint } from './point-name.js';
import type { Inventory } from './read-container.js';

/** Says which beans tie, which others were dropped, and whether a bundler may be the cause. */
export function diagnoseAmbiguous(
  inventory: Inventory,
  request: Request,
  tied: readonly Definition[],
  tie: 'primary' | 'priority' | undefined,
): Problem {
  const notes = describeDropped(droppedBeans(inventory, request)).map((line) => `(${line})`);
  // No name would have helped against two primaries.
  const name = tie === 'primary' ? undefined : nameOfPoint(request.point);
  if (name && !name.stable && !tied.some(({ baseName }) => baseName === name.name))
    notes.push(unmatchedName(name.name));
  else if (name && tied.some(looksMinified)) notes.push(MINIFIED_NAMES);
  return ambiguousBean(request, tied, tie, notes);
}
