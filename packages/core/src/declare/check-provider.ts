import {
  invalidProvider,
  undefinedEntry,
  unexpectedEntry,
  type Entry,
} from '../errors/module-problems.js';
import { didYouMean } from '../errors/nearest.js';
import { describeValue, listed } from '../errors/wording.js';
import type { Problem } from '../model/problem.js';
import { isClass, isObject, isToken } from '../model/token.js';
import { isRank } from './bean-decorators.js';
import { meaningOf } from './qualifiers.js';

type Rule = readonly [expected: string, test: (value: unknown) => boolean];

const FORMS = ['useClass', 'useValue', 'useFactory', 'useExisting'];
const ANYTHING: Rule = ['', () => true];
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const RANK: Rule = ['a number', isRank];

const RULES = new Map<string, Rule>([
  ['provide', ['a class, a token(), a string or a symbol', isToken]],
  ['useClass', ['a class', isClass]],
  ['useFactory', ['a function', (value) => typeof value === 'function']],
  ['useValue', ANYTHING],
  ['useExisting', ANYTHING],
  ['inject', ['an array', Array.isArray]],
  ['name', ['a string', (value) => typeof value === 'string']],
  ['scope', ['a scope', (value) => typeof value === 'string' || typeof value === 'function']],
  ['primary', FLAG],
  ['fallback', FLAG],
  ['priority', RANK],
  ['order', RANK],
  ['provides', ANYTHING],
  [
    'qualifiers',
    [
      "strings, or labels such as Tags('a')",
      (value) => [value].flat().every((one) => meaningOf(one)?.labels),
    ],
  ],
  ['profile', ANYTHING],
  ['lazy', FLAG],
  [
    'destroy',
    [
      "a method's name, a function or false",
      (value) => value === false || ['string', 'symbol', 'function'].includes(typeof value),
    ],
  ],
  ['async', FLAG],
  ['proxy', FLAG],
]);

/** What is wrong with the shape of a `{ provide, … }` object, if anything. */
export function checkProvider(place: Entry, provider: unknown): Problem | undefined {
  if (provider === undefined) return undefinedEntry(place);
  if (!isObject(provider) || !('provide' in provider)) return unexpectedEntry(place, provider);

  const entry = isToken(provider.provide) ? { ...place, token: provider.provide } : place;
  for (const [key, value] of Object.entries(provider)) {
    const rule = RULES.get(key);
    if (!rule) {
      const fault = `has the unknown option "${key}".${didYouMean(key, RULES.keys())}`;
      return invalidProvider(entry, fault, 'correct or remove it');
    }
    if (value !== undefined && !rule[1](value)) {
      return invalidProvider(entry, `has ${key}: ${describeValue(value)}.`, `give it ${rule[0]}`);
    }
    if (value === undefined && key === 'useValue') {
      return invalidProvider(
        entry,
        'has useValue: undefined.',
        'give it a value, or null for none',
      );
    }
    if (value === undefined && (key === 'provide' || FORMS.includes(key)))
      return undefinedEntry(entry, key);
  }

  const forms = FORMS.filter((form) => form in provider);
  if (forms.length === 1) return undefined;
  const fault = forms.length === 0 ? 'does not say how its bean is made.' : `has ${listed(forms)}.`;
  return invalidProvider(entry, fault, `give it exactly one of ${listed(FORMS, 'or')}`);
}
