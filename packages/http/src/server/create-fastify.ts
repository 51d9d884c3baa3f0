import type { Log } from 'beanwire/extension';
import type { FastifyBaseLogger, FastifyInstance, FastifyServerOptions } from 'fastify';
import { adoptRefusal } from '../errors/problem-document.js';
import type { HttpOptions } from '../options.js';
import { IncomingMessage } from './incoming-message.js';
import { refuseMalformed } from './refuse-malformed.js';
import { sendProblem } from './send-problem.js';
import { ServerResponse } from './server-response.js';

/** Makes a Fastify whose own refusals are problem documents too. */
export async function createFastify(
  options: HttpOptions,
  log: Log,
  requestClass: typeof IncomingMessage = IncomingMessage,
): Promise<FastifyInstance> {
  const { fastify, LogController } = await import('fastify');
  const given = withMessageClasses(options.fastify ?? {}, requestClass);
  return fastify({
    logController: new LogController({ disableRequestLogging: !options.logRequests }),
    frameworkErrors: (error, request, reply) => sendProblem(reply, adoptRefusal(error, request)),
    clientErrorHandler: refuseMalformed,
    // A request that has reached us is served. Fastify then closes its connection.
    return503OnClosing: false,
    ...given,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 2048, ...given.routerOptions },
    loggerInstance: log.level === 'silent' ? undefined : (log as FastifyBaseLogger),
  });
}

/** A class that the user names for Node's server wins. */
function withMessageClasses(
  given: NonNullable<HttpOptions['fastify']>,
  requestClass: typeof IncomingMessage,
): FastifyServerOptions {
  const key = given.https ? 'https' : 'http';
  return { ...given, [key]: { IncomingMessage: requestClass, ServerResponse, ...given[key] } };
}
