import type { StandardSchemaV1 } from '@standard-schema/spec';
import { BeanwireError } from 'beanwire';
import type { FieldError } from '../errors/http-exception.js';
import { InvalidInput } from '../errors/invalid-input.js';
import { andThen } from './maybe-async.js';

type Result = StandardSchemaV1.Result<unknown>;
type Issues = readonly StandardSchemaV1.Issue[];

export function isSchema(value: unknown): value is StandardSchemaV1 {
  return typeof (value as StandardSchemaV1 | undefined)?.['~standard']?.validate === 'function';
}

export function fieldErrors(issues: Issues, name?: string): FieldError[] {
  return issues.map((issue) => ({
    path: [...(name === undefined ? [] : [name]), ...keysOf(issue)].join('.'),
    message: issue.message,
  }));
}

function keysOf({ path = [] }: StandardSchemaV1.Issue): string[] {
  return Array.from(path, (part) => String(typeof part === 'object' ? part.key : part));
}

/** A result's value. Throws `InvalidInput`, with `name` before each path. */
export function valueOf(result: Result, name: string | undefined): unknown {
  if (result.issues) throw new InvalidInput(fieldErrors(result.issues, name));
  return result.value;
}

/**
 * In a query or a form, a list of one looks like a single value. So a text that `schema` refused
 * is offered again as a list, and a member that passes then is no error.
 */
export function retryAsLists(schema: StandardSchemaV1, input: unknown, issues: Issues): unknown {
  const record = (input ?? {}) as Record<string, unknown>;
  const topKey = (issue: StandardSchemaV1.Issue): string => keysOf(issue)[0] ?? '';
  const texts = new Set(issues.map(topKey).filter((key) => typeof record[key] === 'string'));
  if (texts.size === 0) return { issues };
  const lists = Object.fromEntries([...texts].map((key) => [key, [record[key]]]));
  return andThen(schema['~standard'].validate({ ...record, ...lists }), (second) => {
    if (!second.issues) return second;
    // Where the list itself is refused, it was the wrong reading, and the first complaint stands.
    const notLists = new Set(
      second.issues
        .filter((issue) => issue.path?.length === 1 && texts.has(topKey(issue)))
        .map(topKey),
    );
    return {
      issues: [
        ...issues.filter((issue) => notLists.has(topKey(issue))),
        ...second.issues.filter((issue) => !notLists.has(topKey(issue))),
      ],
    };
  });
}

/** What a `@ResponseSchema` made of the result of the handler `title`. Throws if it refused. */
export function trimmed(title: string, result: StandardSchemaV1.Result<unknown>): unknown {
  if (!result.issues) return result.value;
  const faults = fieldErrors(result.issues).map(
    ({ path, message }) => `${path || 'result'}: ${message}`,
  );
  throw new BeanwireError(
    'INVALID_RESPONSE',
    `The result of ${title} does not fit its @ResponseSchema. ${faults.slice(0, 10).join('; ')}`,
  );
}
