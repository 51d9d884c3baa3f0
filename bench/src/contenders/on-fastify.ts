import { fastify, LogController, type FastifyInstance } from 'fastify';
import { announce, logging } from './serve.js';

export function createFastify(): FastifyInstance {
  return fastify({
    logger: logging,
    logController: new LogController({ disableRequestLogging: true }),
  });
}

export async function serveFastify(app: FastifyInstance): Promise<void> {
  announce(await app.listen({ port: 0, host: '127.0.0.1' }));
}
