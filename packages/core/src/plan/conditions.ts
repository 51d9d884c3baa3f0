import { failedTest, invalidProfile } from '../errors/declaration-problems.js';
import { invalidOption } from '../errors/runtime-errors.js';
import { listed } from '../errors/wording.js';
import type { Condition, ConditionContext } from '../model/module.js';
import type { Report } from '../model/problem.js';
import { evaluateProfile } from './profile-expression.js';

/** Why a bean or a module is off. */
export interface Inactivity {
  /** The end of a sentence that starts with its name: `needs the profile "prod"`. */
  readonly reason: string;
  /** It is off because of a mistake. That has been reported, so its absence need not be. */
  readonly broken: boolean;
}

const BROKEN: Inactivity = { reason: 'has a condition that cannot be evaluated', broken: true };

export function makeConditionContext(given: readonly string[] | undefined): ConditionContext {
  const names: unknown = given ?? process.env.BEANWIRE_PROFILES?.split(',') ?? [];
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string')) {
    throw invalidOption('profiles', given, 'an array of names');
  }
  const profiles = [...new Set(names.map((name) => name.trim()).filter(Boolean))];
  const malformed = profiles.find((name) => /[\s!&|(),]/.test(name));
  if (malformed !== undefined) {
    throw invalidOption(
      'profiles',
      malformed,
      'separate names, each without spaces or any of !&|(),',
    );
  }
  return {
    profiles: Object.freeze(profiles.length > 0 ? profiles : ['default']),
    env: process.env,
  };
}

/** `undefined` if all conditions hold. */
export function evaluateConditions(
  subject: string,
  conditions: readonly Condition[],
  context: ConditionContext,
  report: Report,
): Inactivity | undefined {
  // Every expression is parsed, so that a malformed one shows under any profile. A test runs only
  // where the profiles hold, since it may rely on their environment.
  let inactivity: Inactivity | undefined;
  for (const condition of conditions) {
    if (condition.kind !== 'profile') continue;
    const { expressions } = condition;
    const results = expressions.map((expression) => evaluateProfile(expression, context.profiles));
    for (const [index, result] of results.entries()) {
      if (typeof result === 'boolean') continue;
      report.problem(invalidProfile(subject, expressions[index], result.fault));
      inactivity = BROKEN;
    }
    if (inactivity || expressions.length === 0 || results.includes(true)) continue;
    const wanted = expressions.map((expression) => `"${expression}"`);
    inactivity = { reason: `needs the profile ${listed(wanted, 'or')}`, broken: false };
  }
  for (const condition of conditions) {
    if (inactivity || condition.kind !== 'test') continue;
    try {
      if (!answerOf(condition.test(context)))
        inactivity = { reason: 'fails its @Conditional test', broken: false };
    } catch (error) {
      report.problem(failedTest(subject, '@Conditional', error));
      inactivity = BROKEN;
    }
  }
  return inactivity;
}

/** The answer of a user's test. A promise is refused: it is truthy, so it would always pass. */
export function answerOf(answer: unknown): boolean {
  if (!(answer instanceof Promise)) return Boolean(answer);
  answer.catch(() => {});
  throw new Error('it returned a promise.');
}
