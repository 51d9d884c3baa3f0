import { compileFunction } from 'node:vm';

/**
 * Runs `source`, which sees `values` by their names and returns a function. V8 learns what each line
 * of code meets, so a line that serves one class is faster than a line that serves them all.
 *
 * No name or text of the user's may go into `source`: pass it as a value.
 */
export function compile<F>(name: string, source: string, values: Record<string, unknown>): F {
  const define = compileFunction(source, Object.keys(values), { filename: `beanwire:${name}` });
  return Reflect.apply(define, undefined, Object.values(values)) as F;
}
