// A route whose parts are all synchronous makes no promise: on Node 20 each one costs a hook of
// AsyncLocalStorage.
import type { Context } from './context.js';

/** One part of a route, with the parts that follow it. It may return a promise. */
export type Run = (context: Context) => unknown;

/** A part that takes the value of the one before it. */
export type Transform = (context: Context, value: unknown) => unknown;

/**
 * Chain on one only through `Promise.resolve`, as `await` does: a user's `then` may return nothing,
 * or need both of its callbacks. A promise comes back as it is.
 */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Calls `next` with the value: at once, unless it must be awaited. */
export function andThen<T>(value: T | PromiseLike<T>, next: (value: T) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<T>).then(next) : next(value);
}

/** Runs `first`, then gives its value to `next`. */
export function chain(first: Run, next: Transform): Run {
  return (context) => {
    const value = first(context);
    return isThenable(value)
      ? Promise.resolve(value).then((settled) => next(context, settled))
      : next(context, value);
  };
}

/** Runs `first`, if there is one, then `rest`. */
export function after(first: Run | undefined, rest: Run): Run {
  return first ? chain(first, rest) : rest;
}
