// Strict readings of text. Each gives `undefined` for what it cannot read: `12abc` is no number.

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WHOLE = /^[+-]?\d+$/;

export interface Conversion {
  /** Completes "must be …". */
  readonly expected: string;
  /** The same, for the OpenAPI document. */
  readonly jsonSchema: Record<string, unknown>;
  read(value: unknown): unknown;
}

export const NUMBER: Conversion = {
  expected: 'a number',
  jsonSchema: { type: 'number' },
  read(value) {
    if (typeof value !== 'string') return Number.isFinite(value) ? value : undefined;
    const number = DECIMAL.test(value) ? Number(value) : NaN;
    // Rounding a long id would silently name another record.
    const exact = WHOLE.test(value) ? Number.isSafeInteger(number) : Number.isFinite(number);
    return exact ? number : undefined;
  },
};

export const INTEGER: Conversion = {
  expected: 'a whole number',
  jsonSchema: { type: 'integer' },
  read(value) {
    const number = typeof value === 'string' && WHOLE.test(value) ? Number(value) : value;
    return Number.isSafeInteger(number) ? number : undefined;
  },
};

const BIGINT: Conversion = {
  expected: 'a whole number of at most 100 digits',
  jsonSchema: { type: 'integer' },
  read: (value) => {
    const text = typeof value === 'string' || Number.isSafeInteger(value) ? String(value) : '';
    return /^[+-]?\d{1,100}$/.test(text) ? BigInt(text) : undefined;
  },
};

const TRUTHS = new Map<unknown, boolean>([
  [true, true],
  ['true', true],
  ['1', true],
  [false, false],
  ['false', false],
  ['0', false],
]);

export const BOOLEAN: Conversion = {
  expected: 'true or false',
  jsonSchema: { type: 'boolean' },
  read: (value) => TRUTHS.get(typeof value === 'string' ? value.toLowerCase() : value),
};

export const STRING: Conversion = {
  expected: 'a single string',
  jsonSchema: { type: 'string' },
  read: (value) => (typeof value === 'object' ? undefined : `${value as string}`),
};

export const LIST: Conversion = {
  expected: 'a list',
  jsonSchema: { type: 'array', items: {} },
  read: (value) => (Array.isArray(value) ? value : value === null ? undefined : [value]),
};

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)?$/;

export const DATE: Conversion = {
  expected: 'an ISO 8601 date',
  jsonSchema: { type: 'string', format: 'date-time' },
  read(value) {
    if (value instanceof Date) return value;
    const day = typeof value === 'string' ? ISO_DATE.exec(value)?.[1] : undefined;
    // `Date` rolls 30 February over into March.
    if (!day || !new Date(day).toJSON()?.startsWith(day)) return undefined;
    const date = new Date(value as string);
    return Number.isNaN(date.getTime()) ? undefined : date;
  },
};

/** By a parameter's annotation. */
export const CONVERSIONS: ReadonlyMap<unknown, Conversion> = new Map<unknown, Conversion>([
  [Number, NUMBER],
  [BigInt, BIGINT],
  [Boolean, BOOLEAN],
  [String, STRING],
  [Array, LIST],
  [Date, DATE],
]);
