import { fastify, LogController, type FastifyInstance } from 'fastify';
import type { ServerOptions } from 'node:http';
import { announce, logging } from './serve.js';

export function createFastify(): FastifyInstance {
  return fastify({
    logger: logging,
    logController: new LogController({ disableRequestLogging: true }),
    ...(process.argv.includes('--tuned') && { http: loadTuning() }),
  });
}

/** beanwire's classes for Node's server. `import` would add the cost of `loadModules` too. */
function loadTuning(): ServerOptions {
  const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const folder = '../../../packages/http/dist/server';
  return {
    IncomingMessage: require(`${folder}/incoming-message.js`).IncomingMessage,
    ServerResponse: require(`${folder}/server-response.js`).ServerResponse,
  };
}

export async function serveFastify(app: FastifyInstance): Promise<void> {
  if (process.argv.includes('--many-modules')) await loadModules();
  announce(await app.listen({ port: 0, host: '127.0.0.1' }));
}

/** As any real app does. "Instructions" in docs/performance.md says why that slows each request. */
async function loadModules(): Promise<void> {
  for (let copy = 0; copy < 10; copy++) await import(`./users.js?copy=${copy}`);
}
