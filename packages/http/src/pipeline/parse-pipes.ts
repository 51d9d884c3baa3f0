import { Injectable } from 'beanwire';
import { HttpException } from '../errors/http-exception.js';
import { InvalidInput } from '../errors/invalid-input.js';
import type { ArgumentMetadata, PipeTransform } from './contracts.js';
import { BOOLEAN, DATE, INTEGER, NUMBER, STRING, type Conversion } from './conversions.js';

/** Options of every `Parse…Pipe`. */
export interface ParseOptions {
  /** Lets an absent value pass, as `undefined`. */
  optional?: boolean;
  /** The status of a refusal. Default 400. */
  errorHttpStatusCode?: number;
}

export abstract class ParsePipe<T> implements PipeTransform<unknown, T> {
  constructor(
    private readonly conversion: Conversion,
    private readonly options: ParseOptions,
  ) {}

  transform(value: unknown, meta?: ArgumentMetadata): T {
    const { conversion, options } = this;
    const absent = value === undefined || value === null;
    if (absent && options.optional) return undefined as T;
    const parsed = absent ? undefined : conversion.read(value);
    if (parsed !== undefined) return parsed as T;
    const message = absent ? 'is required' : `must be ${conversion.expected}`;
    const refusal = new InvalidInput([{ path: meta?.data ?? '', message }]);
    const status = options.errorHttpStatusCode;
    throw status === undefined ? refusal : new HttpException(refusal.getResponse(), status);
  }
}

/** Requires a whole number that a `number` holds exactly. */
@Injectable({ inject: [] })
export class ParseIntPipe extends ParsePipe<number> {
  constructor(options: ParseOptions = {}) {
    super(INTEGER, options);
  }
}

/** Requires a finite decimal number. */
@Injectable({ inject: [] })
export class ParseFloatPipe extends ParsePipe<number> {
  constructor(options: ParseOptions = {}) {
    super(NUMBER, options);
  }
}

/** Requires `true`, `false`, `1` or `0`. */
@Injectable({ inject: [] })
export class ParseBoolPipe extends ParsePipe<boolean> {
  constructor(options: ParseOptions = {}) {
    super(BOOLEAN, options);
  }
}

/** Requires an ISO 8601 date, with or without a time. */
@Injectable({ inject: [] })
export class ParseDatePipe extends ParsePipe<Date> {
  constructor(options: ParseOptions = {}) {
    super(DATE, options);
  }
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Requires a UUID, of one version if that is given. */
@Injectable({ inject: [] })
export class ParseUUIDPipe extends ParsePipe<string> {
  constructor(options: ParseOptions & { version?: '1' | '3' | '4' | '5' | '6' | '7' } = {}) {
    const { version } = options;
    const fits = (value: unknown): boolean =>
      typeof value === 'string' && UUID.test(value) && (!version || value[14] === version);
    const expected = version ? `a UUID of version ${version}` : 'a UUID';
    const jsonSchema = { type: 'string', format: 'uuid' };
    super({ expected, jsonSchema, read: (value) => (fits(value) ? value : undefined) }, options);
  }
}

/** Requires one of an enum's values. */
export class ParseEnumPipe<T extends string | number> extends ParsePipe<T> {
  constructor(members: Readonly<Record<string, T>>, options: ParseOptions = {}) {
    // A numeric enum also maps each number back to its name.
    const isReverse = (key: string, value: string | number): boolean =>
      typeof members[value] === 'number' && String(members[value]) === key;
    const values = Object.entries(members)
      .filter(([key, value]) => !isReverse(key, value))
      .map(([, value]) => value);
    const read = (given: unknown): unknown =>
      values.find((value) => value === given || String(value) === given);
    super({ expected: `one of ${values.join(', ')}`, jsonSchema: { enum: values }, read }, options);
  }
}

/** Options of `ParseArrayPipe`. */
export interface ParseArrayOptions extends ParseOptions {
  /** What each item must be. By default, anything. */
  items?: NumberConstructor | BooleanConstructor | StringConstructor;
  /** Splits a single text. Default `','`. */
  separator?: string;
}

/** Requires a list: an array, or a text with separators. */
@Injectable({ inject: [] })
export class ParseArrayPipe<T = unknown> extends ParsePipe<T[]> {
  constructor(options: ParseArrayOptions = {}) {
    const { items, separator = ',' } = options;
    const item = items && (items === Number ? NUMBER : items === Boolean ? BOOLEAN : STRING);
    const split = (text: string): string[] =>
      text === '' ? [] : text.split(separator).map((part) => part.trim());
    const read = (value: unknown): unknown => {
      const list: unknown = typeof value === 'string' ? split(value) : value;
      if (!Array.isArray(list)) return undefined;
      const parsed: unknown[] = item ? list.map((one) => item.read(one)) : list;
      return parsed.includes(undefined) ? undefined : parsed;
    };
    const expected = item ? `a list, each item ${item.expected}` : 'a list';
    super(
      { expected, jsonSchema: { type: 'array', items: item?.jsonSchema ?? {} }, read },
      options,
    );
  }
}

/** Stands in for an absent value. */
export class DefaultValuePipe<T> implements PipeTransform {
  constructor(readonly defaultValue: T) {}

  transform(value: unknown): unknown {
    return value ?? this.defaultValue;
  }
}
