import type { Runtime } from 'beanwire/extension';
import { closeWithResponse } from '../files/close-with-response.js';
import { problemOf } from '../errors/problem-document.js';
import type { Participant } from '../plan/endpoint.js';
import { logFailure } from '../server/send-problem.js';
import { callOn } from './call-on.js';
import type { Context } from './context.js';
import type { Interceptor } from './contracts.js';
import type { Run } from './maybe-async.js';
import { isAnswered } from './watch-reply.js';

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
    const { scope, rawReply: reply } = context;
    scope?.hold();
    promise.then(
      (settled) => {
        closeWithResponse(reply, settled);
        scope?.release();
      },
      (error: unknown) => {
        // If the interceptor has answered, nobody is left to hear of it.
        if (isAnswered(reply) && problemOf(error).status >= 500) logFailure(reply, error);
        scope?.release();
      },
    );
  } else closeWithResponse(context.rawReply, result);
  return promise;
}
