import type { Runtime } from 'beanwire/extension';
import { closeWithResponse } from '../files/close-with-response.js';
import type { Participant } from '../plan/endpoint.js';
import { callOn } from './call-on.js';
import type { Context } from './context.js';
import type { Interceptor } from './contracts.js';
import type { Run } from './maybe-async.js';

/** Puts `interceptors` around `rest`, the first outermost. */
export function withInterceptors(
  runtime: Runtime,
  interceptors: readonly Participant[],
  rest: Run,
): Run {
  return interceptors.reduceRight<Run>(
    (inner, interceptor) =>
      callOn<Interceptor>(runtime, interceptor, (one, context) =>
        one.intercept(context, () => proceed(inner, context)),
      ),
    rest,
  );
}

/**
 * An interceptor may answer without waiting, as a timeout does: the handler still has its beans.
 * It may also drop the result: a stream is closed all the same.
 */
function proceed(inner: Run, context: Context): Promise<unknown> {
  let result: unknown;
  try {
    result = inner(context);
  } catch (error) {
    result = Promise.reject(error);
  }
  const promise = Promise.resolve(result);
  if (promise === result) {
    const { scope } = context;
    const release = (): void => scope?.release();
    scope?.hold();
    promise.then((settled) => (closeWithResponse(context.rawReply, settled), release()), release);
  } else closeWithResponse(context.rawReply, result);
  return promise;
}
