import type { Runtime } from 'beanwire/extension';
import type { Participant } from '../plan/endpoint.js';
import type { Context } from './context.js';

/** Decides at boot how a participant's instance is found, and gives a function that calls it. */
export function callOn<Instance, Argument = void>(
  runtime: Runtime,
  { bean, instance }: Participant,
  call: (instance: Instance, context: Context, argument: Argument) => unknown,
): (context: Context, argument: Argument) => unknown {
  if (!bean) return (context, argument) => call(instance as Instance, context, argument);
  const handle = runtime.handle<Instance>(bean);
  // A prototype that is made for a request ends with it.
  const inRequest = bean.scope === 'request' || bean.scope === 'prototype';
  if (mustAwait({ bean })) {
    return async (context, argument) => {
      const found = await (inRequest ? handle.resolveIn(context.scope!) : handle.resolve());
      return call(found, context, argument);
    };
  }
  return inRequest
    ? (context, argument) => call(handle.getIn(context.scope!), context, argument)
    : (context, argument) => call(handle.get(), context, argument);
}

/** Whether its instance may have to be waited for. */
export function mustAwait({ bean }: Pick<Participant, 'bean'>): boolean {
  return !!bean?.awaits && !bean.eager;
}
