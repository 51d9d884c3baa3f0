import type { Runtime } from 'beanwire/extension';
import { ForbiddenException } from '../errors/exceptions.js';
import type { Participant } from '../plan/endpoint.js';
import { callOn } from './call-on.js';
import type { CanActivate } from './contracts.js';
import { chain, type Run } from './maybe-async.js';

/** Runs `rest` only if every guard, in order, lets the request pass. */
export function withGuards(runtime: Runtime, guards: readonly Participant[], rest: Run): Run {
  return guards.reduceRight<Run>((next, guard) => {
    const ask = callOn<CanActivate>(runtime, guard, (one, context) => one.canActivate(context));
    return chain(ask, (context, passes) => (passes ? next(context) : refuse()));
  }, rest);
}

function refuse(): never {
  throw new ForbiddenException();
}
