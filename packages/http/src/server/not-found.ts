import { MethodNotAllowedException, NotFoundException } from '../errors/exceptions.js';
import type { Run } from '../pipeline/maybe-async.js';
import { ownEndpoint } from '../plan/make-endpoints.js';
import { RouteHandler } from './route-handler.js';
import type { Server } from './server.js';

/** What a filter's context names as the controller of a request that no route takes. */
class NoRoute {
  refuse(): void {}
}

/** Answers 404, or 405 if the path has other methods. The root's global filters see both. */
export function answerUnrouted(server: Server): void {
  const { fastify, runtime } = server;
  const refuse: Run = ({ request: { method, url }, rawReply: reply }) => {
    const path = url.split('?', 1)[0]!;
    const allowed = fastify.supportedMethods.filter(
      // The cors plugin answers OPTIONS on every path, which makes none of them a route.
      (other) =>
        other !== method && other !== 'OPTIONS' && fastify.findRoute({ method: other, url: path }),
    );
    if (allowed.length === 0)
      throw new NotFoundException(`There is no route for ${method} ${path}.`);
    if (fastify.findRoute({ method: 'OPTIONS', url: path })) allowed.push('OPTIONS');
    reply.header('allow', allowed.join(', '));
    throw new MethodNotAllowedException(`${path} answers ${allowed.join(', ')}, not ${method}.`);
  };
  const endpoint = ownEndpoint(runtime.plan, 'NoRoute.refuse', new NoRoute(), 'refuse');
  const handler = new RouteHandler(server, 'A request with no route', endpoint, refuse, 404);
  fastify.setErrorHandler(handler.handleError);
  fastify.setNotFoundHandler(handler.handle);
}
