import { BeanwireError } from 'beanwire';
import type { FastifyInstance, RouteOptions } from 'fastify';
import { compileEndpoint } from '../pipeline/compile-endpoint.js';
import { successStatus, takesUploads, type Route } from '../plan/endpoint.js';
import { joinPaths, shapesOf } from '../plan/paths.js';
import { RouteHandler } from './route-handler.js';
import type { Server } from './server.js';

/** Gives `routes` to Fastify, each under `base`. */
export async function addRoutes(
  server: Server,
  fastify: FastifyInstance,
  base: string,
  routes: readonly Route[],
): Promise<void> {
  const taken = new Set(
    routes.flatMap(({ method, path }) => shapesOf(path).map((shape) => `${method} ${shape}`)),
  );
  // Fastify gives a GET route a HEAD twin, unless the path has a HEAD route by then.
  const headFirst = routes.toSorted(
    (a, b) => Number(b.method === 'HEAD') - Number(a.method === 'HEAD'),
  );
  for (const route of headFirst) {
    const { method, path, endpoint } = route;
    const shapes = shapesOf(path);
    const isTaken = (other: string): boolean =>
      shapes.some((shape) => taken.has(`${other} ${shape}`)) ||
      (other === 'HEAD' && isTaken('GET'));
    const url = joinPaths(base, path);
    const title = `${method} ${url} (${endpoint.title})`;
    const options = route.gateway
      ? await server.gateways!.routeOptions(title, route, isTaken('GET') || isTaken('ALL'))
      : await routeOptions(server, title, route);
    const methods =
      method === 'ALL' ? fastify.supportedMethods.filter((one) => !isTaken(one)) : method;
    try {
      const whole = { method: route.gateway ? 'GET' : methods, url, ...options };
      if (!takesUploads(endpoint)) fastify.route(whole);
      else await (await import('../files/upload-routes.js')).addUploadRoute(server, fastify, whole);
    } catch (cause) {
      throw new BeanwireError(
        'INVALID_ROUTE',
        `${title} cannot be served: ${(cause as Error).message}`,
        { cause },
      );
    }
  }
}

async function routeOptions(
  server: Server,
  title: string,
  route: Route,
): Promise<Pick<RouteOptions, 'handler' | 'errorHandler'>> {
  const { endpoint } = route;
  const pipeline = await compileEndpoint(server, endpoint);
  const handler = new RouteHandler(server, title, endpoint, pipeline, successStatus(route));
  return { handler: handler.handle, errorHandler: handler.handleError };
}
