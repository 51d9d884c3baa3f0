import type { AbstractClass } from 'beanwire/extension';
import { factsAlong } from '../declare/facts.js';
import { problemOf } from '../errors/problem-document.js';
import { beansOf, type Participant } from '../plan/endpoint.js';
import { classOfBean } from '../plan/read-controller.js';
import type { Server } from '../server/server.js';
import { callOn } from './call-on.js';
import type { Context } from './context.js';
import type { ExceptionFilter } from './contracts.js';

/** Gives an error to the nearest filter that catches it, and resolves to what that returns. */
export type Filtering = (context: Context, error: unknown) => Promise<unknown>;

/** The result of a filter that turned out not to catch the error. */
const PASSED = Symbol('passed');

/** `levels` are the method's filters, the class's and the global ones. */
export function compileFilters(
  server: Server,
  levels: readonly (readonly Participant[])[],
): Filtering | undefined {
  const filters = levels.flatMap((level) =>
    level.toReversed().map((filter) => {
      const type = filter.bean ? classOfBean(filter.bean.definition) : filter.instance.constructor;
      const declared = caughtBy(type);
      const call = callOn<ExceptionFilter, unknown>(
        server.runtime,
        filter,
        (one, context, error) => {
          // Only its instance tells what a factory's filter catches.
          if (!declared && distance(caughtBy(one.constructor), error) === Infinity) return PASSED;
          context.rawReply.code(problemOf(error).status);
          return one.catch(error, context);
        },
      );
      return { level, declared, call, prepare: server.prepare(beansOf([filter])) };
    }),
  );
  if (filters.length === 0) return undefined;

  return async (context, error) => {
    for (const level of levels) {
      // Within a level, the filter for the closest class wins, then the one that was listed last.
      const matching = filters
        .filter((filter) => filter.level === level && distance(filter.declared, error) < Infinity)
        .toSorted((a, b) => distance(a.declared, error) - distance(b.declared, error));
      for (const { call, prepare } of matching) {
        await prepare?.(context);
        const body = await call(context, error);
        if (body !== PASSED) return body;
      }
    }
    return undefined;
  };
}

function caughtBy(type: object | undefined): readonly AbstractClass[] | undefined {
  const found = type && factsAlong(type).findLast(({ facts }) => facts.catches);
  return found?.facts.catches as readonly AbstractClass[] | undefined;
}

/** How many superclasses lie between an error and the nearest of `types`. */
function distance(types: readonly AbstractClass[] | undefined, error: unknown): number {
  if (!types?.length) return Number.MAX_SAFE_INTEGER;
  if (!types.some((type) => error instanceof type)) return Infinity;
  let steps = 0;
  for (let next: unknown = error; next; next = Object.getPrototypeOf(next), steps++) {
    if (types.some((type) => type.prototype === next)) break;
  }
  return steps;
}
