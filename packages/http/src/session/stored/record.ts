// The text that a store holds. Records outlive releases: a change here needs a new version.
import { BeanwireError } from 'beanwire';
import { parse, stringify } from 'devalue';

const VERSION = 1;

/** What a session holds: each bean's state as devalue wrote it, by the bean's name. */
export type BeanTexts = ReadonlyMap<string, string>;

export function writeRecord(beans: BeanTexts): string {
  return JSON.stringify({ version: VERSION, beans: Object.fromEntries(beans) });
}

/** Throws `SESSION_CORRUPT` or `SESSION_TOO_NEW`. */
export function readRecord(text: string): BeanTexts {
  const { version, beans } = Object(readAs('JSON', () => JSON.parse(text))) as Record<
    string,
    unknown
  >;
  if (Number.isInteger(version) && (version as number) > VERSION) {
    throw new BeanwireError(
      'SESSION_TOO_NEW',
      `A stored session has format ${version as number}, and this release reads format ${VERSION}.\n` +
        'Fix: upgrade beanwire in every process that shares the store.',
    );
  }
  if (version !== VERSION) throw corrupt('it has no known version');
  const entries = isPlainObject(beans) ? Object.entries(beans) : undefined;
  if (!entries?.every(([, state]) => typeof state === 'string')) throw corrupt('it has no beans');
  return new Map(entries as [string, string][]);
}

// Left alone, devalue would bring a Buffer back as a Uint8Array, and a subclass of Map as a Map.
const REDUCERS = {
  Buffer: (value: unknown) => Buffer.isBuffer(value) && [value.toString('base64')],
  // devalue refuses the stand-in, and so tells where it was.
  Subclass: (value: unknown) => isSubclassed(value) && new (class Refused {})(),
};
const REVIVERS = { Buffer: (value: unknown) => Buffer.from(String(value), 'base64') };
const BUILT_IN = [Array, Map, Set, Date, RegExp, URL];

function isSubclassed(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype !== Object.prototype && BUILT_IN.some((type) => prototype instanceof type);
}

/** Throws devalue's error, whose `path` leads to what it refused. */
export function writeState(state: unknown): string {
  return stringify(state, REDUCERS);
}

/** Throws `SESSION_CORRUPT`. */
export function readState(name: string, text: string): unknown {
  return readAs(`a state for ${name}`, () => parse(text, REVIVERS));
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return !!value && Object.getPrototypeOf(value) === Object.prototype;
}

function readAs(expected: string, read: () => unknown): unknown {
  try {
    return read();
  } catch {
    // With no cause: a parser's message quotes the text, which is private.
    throw corrupt(`it does not hold ${expected}`);
  }
}

export function corrupt(reason: string): BeanwireError {
  return new BeanwireError('SESSION_CORRUPT', `A stored session cannot be read: ${reason}.`);
}
