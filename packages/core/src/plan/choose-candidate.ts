import type { Request } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import { distinct, targetOf } from './find-candidates.js';
import { matchableName, nameOfPoint } from './point-name.js';
import type { Inventory } from './read-container.js';

type Beans = readonly Definition[];

/** One of the rules that tell several candidates apart. */
export interface Step {
  /** Why its winner won, as the end of a sentence that starts with the winner's name. */
  readonly reason: string;
  favours(beans: Beans, request: Request): Beans;
  /** If it favours several: they alone go on, all go on, or the point is ambiguous for this reason. */
  readonly several: 'narrow' | 'ignore' | 'primary' | 'priority';
  /** Whether a bundler could change its outcome by renaming. */
  fragile?(winner: Definition, request: Request): boolean;
}

export type Choice =
  | { readonly winner: Definition; readonly step?: Step }
  | { readonly winner?: undefined; readonly tied: Beans; readonly tie?: 'primary' | 'priority' };

const STEPS: readonly Step[] = [
  {
    reason: 'is @Primary()',
    favours: (beans) => beans.filter(({ primary }) => primary),
    several: 'primary',
  },
  {
    reason: 'is the only one that is not @Fallback()',
    favours: (beans) => beans.filter(({ fallback }) => !fallback),
    several: 'ignore',
  },
  {
    reason: 'is named like the point',
    favours(beans, { point }) {
      const name = matchableName(point);
      return beans.filter(({ baseName }) => baseName === name);
    },
    several: 'narrow',
    fragile: ({ nameOrigin }, { point }) => nameOrigin === 'class' || !nameOfPoint(point)?.stable,
  },
  {
    reason: 'is named by the qualifier',
    favours: (beans, { point }) =>
      beans.filter(({ baseName }) => point.filters.some(({ name }) => name === baseName)),
    several: 'narrow',
    fragile: ({ nameOrigin }) => nameOrigin === 'class',
  },
  {
    reason: 'has the lowest @Priority',
    favours(beans) {
      const lowest = beans.reduce((low, { priority }) => Math.min(low, priority ?? low), Infinity);
      return beans.filter(({ priority }) => priority === lowest);
    },
    several: 'priority',
  },
  {
    reason: 'is provided under exactly this token',
    favours: (beans, { point }) => beans.filter(({ token }) => token === point.token),
    several: 'narrow',
  },
  {
    reason: "is provided under exactly this token in the consumer's own module",
    favours: (beans, { consumer, point }) =>
      beans.filter(({ token, module }) => token === point.token && module === consumer?.module),
    several: 'narrow',
  },
];

/** Picks one of at least one candidate. With `without`, as if that step did not exist. */
export function chooseCandidate(
  inventory: Inventory,
  request: Request,
  candidates: Beans,
  without?: Step,
): Choice {
  // A bean and its aliases are one choice, which any of them may win.
  const areOne = (beans: Beans): boolean =>
    beans.every((bean) => targetOf(inventory, bean) === targetOf(inventory, beans[0]!));
  if (candidates.length === 1) return { winner: candidates[0]! };
  if (areOne(candidates)) return { winner: distinct(inventory, candidates)[0]! };

  let remaining = candidates;
  for (const step of STEPS) {
    const favoured = step === without ? [] : step.favours(remaining, request);
    if (favoured.length === 0) continue;
    if (areOne(favoured)) return { winner: distinct(inventory, favoured)[0]!, step };
    if (step.several === 'ignore') continue;
    if (step.several !== 'narrow')
      return { tied: distinct(inventory, favoured), tie: step.several };
    remaining = favoured;
  }
  return { tied: distinct(inventory, remaining) };
}
