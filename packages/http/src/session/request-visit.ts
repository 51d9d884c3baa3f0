import type { Frame, OpenScope } from 'beanwire/extension';
import type { FastifyReply } from 'fastify';
import { isThenable } from '../pipeline/maybe-async.js';
import { logFailure } from '../server/send-problem.js';
import type { SessionCookie } from './cookie.js';
import { notLoaded, requestOver, writeLost } from './errors.js';
import type { Found, Keeper, KeeperHost, OpenSession } from './open-session.js';
import { checkOrigin } from './origin.js';
import { addCookie, holdOutput } from './raw-response.js';
import { ThrowawaySession } from './throwaway-session.js';

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE']);

/** What a visit needs of the server. */
export interface VisitHost extends KeeperHost {
  readonly keeper: Keeper;
  readonly cookie: SessionCookie;
  readonly allowedOrigins: readonly string[] | undefined;
}

/** One request's dealings with its session. It is the frame around the request's scope. */
export class RequestVisit implements Frame {
  readonly name = 'session';
  readonly parent = undefined;
  scope: OpenScope | undefined = undefined;
  session: OpenSession | undefined = undefined;
  private loading: Promise<void> | undefined = undefined;
  private visitor: 'unasked' | 'retired' | 'other' = 'unasked';
  /** Whether the response has begun, so that it is too late for a cookie. */
  private answering = false;
  private cookie: 'set' | 'delete' | undefined = undefined;

  constructor(
    private readonly host: VisitHost,
    /** `undefined` once the request has ended: a keep-alive socket may hold this object for long. */
    private reply: FastifyReply | undefined,
  ) {}

  get canSendCookie(): boolean {
    return !!this.reply && !this.answering && !this.reply.raw.headersSent;
  }

  get hasRetiredId(): boolean {
    return this.visitor === 'retired';
  }

  /** Finds the session that the cookie names. It starts none. */
  load(): Promise<void> | undefined {
    if (this.visitor !== 'unasked' || this.loading) return this.loading;
    if (!this.reply) throw requestOver();
    const { request } = this.reply;
    const { keeper, cookie, allowedOrigins } = this.host;
    if (!SAFE_METHODS.has(request.method)) checkOrigin(request, allowedOrigins);
    const id = cookie.read(request);
    const found = id === undefined ? undefined : keeper.find(id);
    if (isThenable(found)) return (this.loading = found.then((settled) => this.arrive(settled)));
    this.arrive(found);
    return undefined;
  }

  open(): OpenScope {
    if (!this.reply) throw requestOver();
    if (this.visitor === 'unasked' && this.host.keeper.remote) throw notLoaded();
    void this.load();
    if (this.scope) return this.scope;
    if (this.visitor === 'retired') return this.use(new ThrowawaySession(this.host));
    if (!this.canSendCookie) {
      const err = writeLost('A session was started');
      this.reply.log.warn({ code: err.code }, err.message);
      return this.use(new ThrowawaySession(this.host));
    }
    const scope = this.use(this.host.keeper.start());
    this.sendCookie('set');
    return scope;
  }

  sendCookie(kind: 'set' | 'delete'): void {
    if (this.visitor === 'retired' || !this.reply || this.reply.raw.headersSent) return;
    if (!this.cookie) addCookie(this.reply.raw, () => this.cookieHeader());
    this.cookie = kind;
  }

  /** Asked as the headers leave, because a parallel request may have ended or moved the session. */
  cookieHeader(): string | undefined {
    const { reply, session, cookie, host } = this;
    if (!reply || !cookie) return undefined;
    if (cookie === 'delete') return host.cookie.write(reply.request, undefined);
    return session!.ended ? undefined : host.cookie.write(reply.request, session!.id);
  }

  /** Must settle before the response's headers leave. */
  save(): Promise<void> | undefined {
    this.answering = true;
    const saving = this.session?.save();
    if (this.cookie !== 'set') return saving;
    return saving?.catch((error: unknown) => {
      this.cookie = undefined;
      throw error;
    });
  }

  end(): void {
    const { session } = this;
    this.reply = this.session = undefined;
    session?.leave();
  }

  private arrive(found: Found): void {
    this.visitor = found === 'retired' ? found : 'other';
    if (typeof found !== 'object') return;
    if (this.reply) this.use(found);
    else found.leave();
  }

  private use(session: OpenSession): OpenScope {
    this.session = session;
    if (session.unsaved) holdOutput(this.reply!.raw, () => this.saveForRawOutput());
    return (this.scope = session.scope);
  }

  private saveForRawOutput(): Promise<void> | undefined {
    const { reply } = this;
    return this.save()?.catch((error: unknown) => {
      if (reply) logFailure(reply, error);
      throw error;
    });
  }
}
