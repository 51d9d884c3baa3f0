import type { FastifyInstance } from 'fastify';
import type { IncomingMessage, ServerResponse } from 'node:http';

/** For a caller who starts the Node server itself, as supertest does, and cannot await Fastify. */
export function holdRequestsUntilReady(fastify: FastifyInstance): void {
  const { server, log } = fastify;
  const listeners = server.listeners('request') as (typeof hold)[];
  const ready = Promise.resolve(fastify.ready());
  function hold(request: IncomingMessage, response: ServerResponse): void {
    ready.then(
      () => listeners.forEach((listener) => listener.call(server, request, response)),
      () => response.destroy(),
    );
  }
  server.removeAllListeners('request').on('request', hold);
  ready.then(
    () =>
      listeners.reduce((one, listener) => one.on('request', listener), server.off('request', hold)),
    (error: unknown) => log.error({ err: error }, 'Fastify failed to start.'),
  );
}
