import { BadRequestException } from './exceptions.js';
import type { FieldError } from './http-exception.js';

/** A small body can hold a huge number of bad fields, and the answer should not dwarf it. */
const MOST_ERRORS = 1000;

/** A 400 that lists failing fields. Those of a handler's parameters are merged into one. */
export class InvalidInput extends BadRequestException {
  constructor(readonly errors: readonly FieldError[]) {
    super({ detail: summarise(errors), errors: errors.slice(0, MOST_ERRORS) });
    this.name = BadRequestException.name;
  }
}

function summarise(errors: readonly FieldError[]): string {
  const { path, message } = errors[0] ?? { path: '', message: 'The input is not valid.' };
  const first = path === '' ? message : `${path}: ${message}`;
  return errors.length > 1 ? `${first} (and ${errors.length - 1} more)` : first;
}

/** Adds a bad argument's fields to those of the ones before. Any other error ends the reading. */
export function collectErrors(errors: FieldError[] | undefined, error: unknown): FieldError[] {
  if (error instanceof InvalidInput) return [...(errors ?? []), ...error.errors];
  throw errors ? new InvalidInput(errors) : error;
}
