import { WiringError, type Problem } from 'beanwire';
import type { Runtime } from 'beanwire/extension';
import type { FastifyInstance } from 'fastify';
import type { Readable } from 'node:stream';
import type { Server } from '../server/server.js';
import { checkStoredBeans } from './check-stored-beans.js';
import { MemoryKeeper } from './memory/memory-keeper.js';
import { Sessions, visitOf } from './sessions.js';
import { Sweeper } from './sweeper.js';

/** Sets up a server's sessions. `planned` is false if its options came from a factory, after the planner's checks. */
export async function addSessions(server: Server, planned: boolean): Promise<Sessions> {
  const { runtime, fastify, options } = server;
  const {
    store,
    ttl = 30 * 60_000,
    lockTimeout = 10_000,
    maxSessions = 100_000,
  } = options.session ?? {};
  const terms = { ttl, lockTimeout };
  let sessions: Sessions;
  if (store) {
    if (!planned) checkAtBoot(runtime);
    const { StoreKeeper } = await import('./stored/store-keeper.js');
    sessions = new Sessions(
      runtime,
      options,
      (host) => new StoreKeeper(host, terms, store, runtime),
    );
    saveBeforeSending(fastify);
  } else {
    sessions = new Sessions(runtime, options, (host) => new MemoryKeeper(host, terms, maxSessions));
  }
  const interval = Math.min(Math.max(ttl / 4, 10), 1000);
  runtime.addWorkSource(new Sweeper(() => sessions.sweep(), interval, runtime.log));
  return sessions;
}

function checkAtBoot({ plan, log }: Runtime): void {
  const problems: Problem[] = [];
  checkStoredBeans(plan, {
    problem: (problem) => void problems.push(problem),
    warn: ({ code, message }) => log.warn({ code }, `${code}  ${message}`),
  });
  if (problems.length > 0) throw new WiringError(problems);
}

/** If the save fails, the answer that would have claimed success gives way to the error's. */
function saveBeforeSending(fastify: FastifyInstance): void {
  fastify.addHook('onSend', (request, reply, payload, done) => {
    const saving = visitOf(request)?.save();
    if (!saving) return done();
    saving.then(
      () => done(),
      (error: Error) => {
        (payload as Partial<Readable> | undefined)?.destroy?.();
        reply.removeHeader('location');
        done(error);
      },
    );
  });
}
