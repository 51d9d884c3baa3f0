import { BeanwireError } from './errors/beanwire-error.js';
import { didYouMean } from './errors/nearest.js';
import { invalidOption } from './errors/runtime-errors.js';
import { isObject } from './model/token.js';

/** What an option must be, in words and as a test. */
export type OptionRule = readonly [expected: string, test: (value: unknown) => boolean];

/** A timer fires at once if it is set for longer than this. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** A time in ms that a timer can wait. */
export const DURATION: OptionRule = [
  `a number of ms from 0 to ${LONGEST_TIMER}`,
  (value) => typeof value === 'number' && value >= 0 && value <= LONGEST_TIMER,
];

/**
 * Throws `INVALID_OPTIONS` for an option that `rules` does not name, or that breaks its rule.
 * An option whose rule is `undefined` may be anything.
 */
export function checkOptions(
  owner: string,
  options: unknown,
  rules: Readonly<Record<string, OptionRule | undefined>>,
): void {
  if (!isObject(options)) throw invalidOption(`object of ${owner}`, options, 'an object');
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, key)) {
      throw new BeanwireError(
        'INVALID_OPTIONS',
        `${owner} has no option "${key}".${didYouMean(key, Object.keys(rules))}`,
      );
    }
    const rule = rules[key];
    if (rule && value !== undefined && !rule[1](value))
      throw invalidOption(`${key} of ${owner}`, value, rule[0]);
  }
}
