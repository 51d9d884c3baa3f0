import type { Bean, OpenScope, Runtime } from 'beanwire/extension';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { watchReply } from '../pipeline/watch-reply.js';
import { REPLY, REQUEST } from '../tokens.js';
import type { Server } from './server.js';
import { whileQueued } from './when-closed.js';

const EXCHANGE = Symbol('exchange');

/** How long the hooks of a request whose client has left may keep its scope. */
const HOOK_GRACE = 5000;

type Carrying = FastifyRequest & { [EXCHANGE]?: Exchange };

/** `undefined` in an app that needs no scopes. */
export function exchangeOf(request: Carrying): Exchange | undefined {
  return request[EXCHANGE];
}

/** The bean of `REQUEST`, `REPLY` or `Session`. */
export function builtInBean({ plan }: Runtime, token: unknown): Bean {
  return plan.beans.find(({ definition }) => definition.builtIn && definition.token === token)!;
}

/** Opens a scope for each request, ahead of every plugin's hooks. */
export function openRequestScopes({ runtime, fastify, sessions }: Server): void {
  const { plan } = runtime;
  const builtIn = (token: unknown): Bean => builtInBean(runtime, token);
  const requestBean = runtime.handle(builtIn(REQUEST));
  const replyBean = runtime.handle(builtIn(REPLY));
  const watches = plan
    .reach(plan.beans.filter((bean) => !bean.definition.builtIn))
    .has(builtIn(REPLY));

  fastify.decorateRequest(EXCHANGE, undefined);
  fastify.addHook('onRequest', (request: Carrying, reply, done) => {
    const scope = sessions ? sessions.openRequestScope(reply) : runtime.openScope('request');
    scope.id = request.id;
    requestBean.feed(scope, request);
    replyBean.feed(scope, watches ? watchReply(reply) : reply);
    request[EXCHANGE] = new Exchange(scope, reply);
    runtime.enter(scope, done);
  });
}

/** Ends a request's scope once its handler has settled and its response has closed. */
export class Exchange {
  /** Fastify's hooks have the request, and hold the scope until a handler takes over. */
  private inHooks = true;
  private grace: NodeJS.Timeout | undefined = undefined;

  constructor(
    readonly scope: OpenScope,
    reply: FastifyReply,
  ) {
    scope.hold();
    // The one event that fires for every response: Fastify's hooks miss an aborted POST.
    const closed = (): void => this.closed(reply);
    reply.raw.on('close', closed);
    if (reply.raw.socket === null) whileQueued(reply, closed);
  }

  /** Holds the scope for a handler, until `scope.release()`. False if it is too late. */
  begin(): boolean {
    if (this.scope.ended) return false;
    if (this.inHooks) this.inHooks = false;
    else this.scope.hold();
    if (this.grace) clearTimeout(this.grace);
    return true;
  }

  private closed(reply: FastifyReply): void {
    this.scope.close();
    if (!this.inHooks || this.grace) return;
    if (reply.sent || reply.raw.headersSent) this.leaveHooks();
    else this.outwaitHooks(reply);
  }

  private leaveHooks(): void {
    if (this.inHooks && this.begin()) this.scope.release();
  }

  /** The client left while hooks were running. They go on to a handler, answer, or get no further. */
  private outwaitHooks({ raw, request }: FastifyReply): void {
    const leave = (): void => void setImmediate(() => this.leaveHooks());
    const end = raw.end.bind(raw) as (...args: unknown[]) => typeof raw;
    raw.end = (...args: unknown[]) => (leave(), end(...args));
    // A parser that begins to read the dead request will never hear from it.
    request.raw.on('newListener', (event) => event === 'data' && leave());
    this.grace = setTimeout(leave, HOOK_GRACE).unref();
  }
}
