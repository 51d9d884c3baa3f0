import { BeanwireError } from 'beanwire';
import { printable } from '../terminal.js';

const MAX_LENGTH = 100;
/** Windows can hold no file or folder of these names, whatever the extension. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** A name in the spellings that generated code needs. */
export interface Name {
  readonly words: readonly string[];
  /** `user-profile` */
  readonly kebab: string;
  /** `UserProfile` */
  readonly pascal: string;
}

export function invalidName(text: string, reason: string): BeanwireError {
  const shown = text.length > MAX_LENGTH ? `${text.slice(0, 20)}…` : text;
  return new BeanwireError('INVALID_NAME', `"${printable(shown)}" cannot be a name: ${reason}.`);
}

function nameFrom(words: readonly string[]): Name {
  const pascal = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return { words, kebab: words.join('-'), pascal };
}

/** Reads `user profile`, `UserProfile`, `user_profile` and `user-profile` as the same name. */
export function parseName(text: string): Name {
  if (text.length > MAX_LENGTH) throw invalidName(text, `it has over ${MAX_LENGTH} characters`);
  const unaccented = text.normalize('NFKD').replace(/\p{M}/gu, '');
  const stray = /[^A-Za-z\d ._-]/u.exec(unaccented)?.[0];
  if (stray !== undefined)
    throw invalidName(
      text,
      `"${printable(stray)}" is not a Latin letter, a digit, a space, "-", "_" or "."`,
    );
  const words = unaccented
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/([A-Z])([A-Z][a-z]{2})/g, '$1 $2')
    .toLowerCase()
    .match(/[a-z\d]+/g);
  if (!words) throw invalidName(text, 'it has no letter');
  const name = nameFrom(words);
  if (DEVICE.test(name.kebab)) throw invalidName(text, 'Windows allows no file to be called that');
  return name;
}

/** The name of a class of some kind: `UserService`, for a service, is `user`. */
export function parseClassName(text: string, kind: string): Name {
  const { words, kebab } = parseName(text);
  if (/^\d/.test(kebab)) throw invalidName(text, 'a class name cannot start with a digit');
  return nameFrom(words.length > 1 && words.at(-1) === kind ? words.slice(0, -1) : words);
}

const PLURALS: readonly (readonly [RegExp, string])[] = [
  [/(ss|us|is|ias|news|series|species)$/, '$1'],
  [/(ss|x|sh|[^a]ch|[eo]ach|tus|ias)es$/, '$1'],
  [/([^aeioukv])ies$/, '$1y'],
  [/(.)s$/, '$1'],
];

/** `invoices` gives `invoice`. It only names a type, so an irregular plural does no harm. */
export function singular({ words }: Name): Name {
  const last = words.at(-1)!;
  const rule = PLURALS.find(([ending]) => ending.test(last));
  return nameFrom(words.with(-1, rule ? last.replace(...rule) : last));
}
