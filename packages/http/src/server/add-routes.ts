import { BeanwireError } from 'beanwire';
import type { FastifyInstance } from 'fastify';
import { compileEndpoint } from '../pipeline/compile-endpoint.js';
import { shapeOf } from '../plan/check-routes.js';
import { joinPaths, type Route } from '../plan/endpoint.js';
import { RouteHandler } from './route-handler.js';
import type { Server } from './server.js';

/** Gives `routes` to Fastify, each under `base`. */
export async function addRoutes(
  server: Server,
  fastify: FastifyInstance,
  base: string,
  routes: readonly Route[],
): Promise<void> {
  const taken = new Set(routes.map(({ method, path }) => `${method} ${shapeOf(path)}`));
  // Fastify gives a GET route a HEAD twin, unless the path has a HEAD route by then.
  const headFirst = routes.toSorted(
    (a, b) => Number(b.method === 'HEAD') - Number(a.method === 'HEAD'),
  );
  for (const { method, path, endpoint } of headFirst) {
    const isTaken = (other: string): boolean =>
      taken.has(`${other} ${shapeOf(path)}`) || (other === 'HEAD' && isTaken('GET'));
    const url = joinPaths(base, path);
    const title = `${method} ${url} (${endpoint.title})`;
    const status = endpoint.facts.status ?? (method === 'POST' ? 201 : 200);
    const handler = new RouteHandler(
      server,
      title,
      endpoint,
      await compileEndpoint(server, endpoint),
      status,
    );
    try {
      fastify.route({
        method: method === 'ALL' ? fastify.supportedMethods.filter((one) => !isTaken(one)) : method,
        url,
        handler: handler.handle,
        errorHandler: handler.handleError,
      });
    } catch (cause) {
      throw new BeanwireError(
        'INVALID_ROUTE',
        `${title} cannot be served: ${(cause as Error).message}`,
        { cause },
      );
    }
  }
}
