import type { Decorator } from 'beanwire';
import type { AbstractClass, Class } from 'beanwire/extension';
import type {
  CanActivate,
  ExceptionFilter,
  Interceptor,
  PipeTransform,
} from '../pipeline/contracts.js';
import type { SharedFacts, Stage } from './facts.js';
import { httpDecorator } from './http-decorator.js';

/** A class, which becomes a bean, or a ready object. */
export type ClassOrInstance<T> = Class<T> | T;

/** The method by which each stage's members are called. */
export const METHOD_OF = {
  guards: 'canActivate',
  interceptors: 'intercept',
  pipes: 'transform',
  filters: 'catch',
} as const satisfies Record<Stage, string>;

/** Lets these guards decide, in order, whether a request may pass. */
export function UseGuards(...guards: ClassOrInstance<CanActivate>[]): Decorator {
  return stageDecorator('UseGuards', 'guards', guards);
}

/** Puts these interceptors around the handler, the first outermost. */
export function UseInterceptors(...interceptors: ClassOrInstance<Interceptor>[]): Decorator {
  return stageDecorator('UseInterceptors', 'interceptors', interceptors);
}

/** Passes each `@Body`, `@Query`, `@Param` and custom parameter through these pipes. */
export function UsePipes(...pipes: ClassOrInstance<PipeTransform<never>>[]): Decorator {
  return stageDecorator('UsePipes', 'pipes', pipes);
}

/** Offers errors to these filters. */
export function UseFilters(...filters: ClassOrInstance<ExceptionFilter<never>>[]): Decorator {
  return stageDecorator('UseFilters', 'filters', filters);
}

/** Names the errors that a filter answers, subclasses included. With none, it answers all. */
export function Catch(...types: AbstractClass[]): Decorator {
  return httpDecorator('Catch', {
    onClass: (facts) => (facts.catches = types),
    fault: types.some((type) => typeof type !== 'function') && `needs classes${CYCLE_HINT}`,
  });
}

/** Attaches a value to a method or a class, for `context.getMetadata(key)`. */
export function SetMetadata(key: unknown, value: unknown): Decorator {
  const record = (facts: SharedFacts): void => void facts.metadata.set(key, value);
  return httpDecorator('SetMetadata', { onClass: record, onMethod: record });
}

export const CYCLE_HINT = ' (one that is undefined usually comes from an import cycle)';

export function fitsStage(stage: Stage, member: unknown): boolean {
  if (typeof member === 'function') return member.prototype !== undefined;
  return typeof (member as Record<string, unknown> | undefined)?.[METHOD_OF[stage]] === 'function';
}

function stageDecorator(name: string, stage: Stage, members: unknown[]): Decorator {
  // Decorators are applied from the bottom up, and their members run as they read: from the top.
  const record = (facts: SharedFacts): void => void facts[stage].unshift(...members);
  return httpDecorator(name, {
    onClass: record,
    onMethod: record,
    fault:
      !members.every((member) => fitsStage(stage, member)) &&
      `needs classes, or objects with a ${METHOD_OF[stage]} method${CYCLE_HINT}`,
  });
}
