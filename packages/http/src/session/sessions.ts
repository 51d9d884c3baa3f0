import type { Bean, BeanHandle, OpenScope, Runtime } from 'beanwire/extension';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { HttpOptions } from '../options.js';
import type { Run } from '../pipeline/maybe-async.js';
import { builtInBean, exchangeOf } from '../server/request-scope.js';
import { SessionCookie } from './cookie.js';
import { sessionEnded } from './errors.js';
import type { Keeper, KeeperHost, OpenSession } from './open-session.js';
import { RequestVisit, type VisitHost } from './request-visit.js';
import { SessionBean } from './session-bean.js';
import { SessionLink, type LinkHost } from './session-link.js';
import { inSession, Session } from './session.js';
import { ThrowawaySession } from './throwaway-session.js';

const CHECKS_PER_SWEEP = 500;

/** The sessions of one server. Only an app that has session beans loads this. */
export class Sessions implements VisitHost, LinkHost {
  readonly keeper: Keeper;
  readonly cookie: SessionCookie;
  readonly allowedOrigins: readonly string[] | undefined;
  private readonly sessionBean: BeanHandle;
  private readonly watchers = new Map<string, Set<() => void>>();
  /** Goes round the watched ids, so that many sockets make no burst of calls to the store. */
  private unchecked: Iterator<string> | undefined = undefined;

  constructor(
    private readonly runtime: Runtime,
    { session = {}, allowedOrigins }: HttpOptions,
    makeKeeper: (host: KeeperHost) => Keeper,
  ) {
    this.cookie = new SessionCookie(session.cookie);
    this.allowedOrigins = allowedOrigins;
    this.sessionBean = runtime.handle(builtInBean(runtime, Session));
    this.keeper = makeKeeper(this);
  }

  /** Opens a request's scope, inside a session that begins when it is first used. */
  openRequestScope(reply: FastifyReply): OpenScope {
    const visit = new RequestVisit(this, reply);
    const scope = this.runtime.openScope('request', visit);
    scope.onEnd(() => visit.end());
    return scope;
  }

  /** Whether code in `beans` can come to use the session. */
  reachedBy(beans: readonly Bean[]): boolean {
    return [...this.runtime.plan.reach(beans)].some(inSession);
  }

  /** The step that finds a request's session, if `beans` can use it. A message has its link's. */
  loader(beans: readonly Bean[]): Run | undefined {
    if (!this.reachedBy(beans)) return undefined;
    return ({ scope }) => (scope?.parent instanceof RequestVisit ? scope.parent.load() : undefined);
  }

  /** Saves the session of an upgrade request, and ties the connection to it. */
  async link(request: FastifyRequest): Promise<SessionLink> {
    const visit = visitOf(request)!;
    await visit.load();
    await visit.save();
    const { session } = visit;
    if (session?.ended) throw sessionEnded();
    const id = session instanceof ThrowawaySession ? undefined : session?.id;
    return new SessionLink(this, id, visit.cookieHeader());
  }

  openScope(session: OpenSession): OpenScope {
    const scope = this.runtime.openScope('session');
    this.sessionBean.feed(scope, new SessionBean(session, this.runtime));
    return scope;
  }

  watch(id: string, listener: () => void): () => void {
    const listeners = this.watchers.get(id) ?? new Set();
    this.watchers.set(id, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.watchers.delete(id);
    };
  }

  /** Ends the expired sessions, and the links to those that another process has ended. */
  async sweep(): Promise<void> {
    await this.keeper.sweep();
    if (!this.keeper.remote) return;
    const ids: string[] = [];
    while (ids.length < CHECKS_PER_SWEEP) {
      const next = (this.unchecked ??= this.watchers.keys()).next();
      if (next.done) break;
      ids.push(next.value);
    }
    if (ids.length < CHECKS_PER_SWEEP) this.unchecked = undefined;
    await Promise.all(ids.map(async (id) => (await this.keeper.has(id)) || this.gone(id)));
  }

  gone(id: string): void {
    for (const listener of this.watchers.get(id) ?? []) listener();
  }
}

export function visitOf(request: FastifyRequest): RequestVisit | undefined {
  return exchangeOf(request)?.scope.parent as RequestVisit | undefined;
}
