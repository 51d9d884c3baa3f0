import { fastify, LogController, type FastifyInstance } from 'fastify';
import { announce, logging } from './serve.js';

export function createFastify(): FastifyInstance {
  return fastify({
    logger: logging,
    logController: new LogController({ disableRequestLogging: true }),
  });
}

export async function serveFastify(app: FastifyInstance): Promise<void> {
  if (process.argv.includes('--many-modules')) await loadModules();
  announce(await app.listen({ port: 0, host: '127.0.0.1' }));
}

/** As any real app does. "Instructions" in docs/performance.md says why that slows each request. */
async function loadModules(): Promise<void> {
  for (let copy = 0; copy < 10; copy++) await import(`./users.js?copy=${copy}`);
}
