import { fastify, LogController, type FastifyInstance } from 'fastify';
import { announce, logging } from './serve.js';

type Tuning = typeof import('../../../packages/http/dist/server/incoming-message.js') &
  typeof import('../../../packages/http/dist/server/single-write.js');

export function createFastify(): FastifyInstance {
  const tuning = process.argv.includes('--tuned') ? loadTuning() : undefined;
  const app = fastify({
    logger: logging,
    logController: new LogController({ disableRequestLogging: true }),
    ...(tuning && { http: { IncomingMessage: tuning.IncomingMessage } }),
  });
  tuning?.preferSingleWrites(app.server);
  return app;
}

/** What beanwire spares Node's server. `import` would add the cost of `loadModules` too. */
function loadTuning(): Tuning {
  const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const folder = '../../../packages/http/dist/server';
  return { ...require(`${folder}/incoming-message.js`), ...require(`${folder}/single-write.js`) };
}

export async function serveFastify(app: FastifyInstance): Promise<void> {
  if (process.argv.includes('--many-modules')) await loadModules();
  announce(await app.listen({ port: 0, host: '127.0.0.1' }));
}

/** As any real app does. "Instructions" in docs/performance.md says why that slows each request. */
async function loadModules(): Promise<void> {
  for (let copy = 0; copy < 10; copy++) await import(`./users.js?copy=${copy}`);
}
