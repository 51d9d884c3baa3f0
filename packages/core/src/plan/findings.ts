import type { Problem, Report } from '../model/problem.js';

/** What planning found, each thing once, in an order that registration does not affect. */
export class Findings implements Report {
  readonly #problems: Problem[] = [];
  readonly #warnings: Problem[] = [];

  // Properties, so that an extension may take them off the object.
  readonly problem = (problem: Problem): void => void this.#problems.push(problem);
  readonly warn = (warning: Problem): void => void this.#warnings.push(warning);

  get problems(): Problem[] {
    return tidy(this.#problems);
  }

  get warnings(): Problem[] {
    return tidy(this.#warnings);
  }
}

function tidy(found: readonly Problem[]): Problem[] {
  const unique = new Map(found.map((one) => [`${one.message}\n${one.code}`, one]));
  return [...unique.keys()].toSorted().map((key) => unique.get(key)!);
}
