import type { Frame, OpenScope, Runtime } from 'beanwire/extension';
import type { Context } from '../pipeline/context.js';
import { builtInBean } from '../server/request-scope.js';
import type { SessionLink } from '../session/session-link.js';
import { REPLY, REQUEST } from '../tokens.js';

/** What the connections of one gateway share. */
export interface ScopeHost {
  readonly runtime: Runtime;
  /** Gives `REQUEST` and `REPLY` their values in a message's scope. */
  readonly feed: (scope: OpenScope, context: Context) => void;
  /** Whether the destroy hooks of WebSocket beans can reach the session. */
  readonly endsInSession: boolean;
}

export function requestFeed(runtime: Runtime): ScopeHost['feed'] {
  const request = runtime.handle(builtInBean(runtime, REQUEST));
  const reply = runtime.handle(builtInBean(runtime, REPLY));
  return (scope, context) => {
    request.feed(scope, context.request);
    reply.feed(scope, context.reply);
  };
}

/** A connection's WebSocket scope, its tie to a session, and the request scopes inside both. */
export class ConnectionScopes {
  /** Set if the gateway can reach the session. */
  link: SessionLink | undefined = undefined;
  /** `undefined` in an app that needs no scopes. */
  private readonly scope: OpenScope | undefined;
  /** The scope's parent, which cannot change. `close` hangs the session on it, for the destroy hooks. */
  private readonly around = { name: '', scope: undefined, parent: undefined as Frame | undefined };
  private readonly requests = new Set<OpenScope>();
  private count = 0;

  constructor(
    private readonly host: ScopeHost,
    upgrade: Context,
  ) {
    this.scope = upgrade.scope && host.runtime.openScope('websocket', this.around);
    this.scope?.hold();
  }

  /** For the guards of the upgrade, which may leave what they learn in a WebSocket bean. */
  during<R>(upgrade: Context, work: () => R): R {
    const { scope, host } = this;
    if (!scope) return work();
    return host.runtime.within({ name: 'websocket', scope, parent: upgrade.scope }, work);
  }

  /** Runs a message or a hook in a request scope of its own. Rejects if the session fails it. */
  run<C extends Context, R>(task: Task<C, R>): Promise<R> {
    const { link, scope } = this;
    if (!link) return this.inRequest(scope, task);
    return link.run(scope, (session) => this.inRequest(session, task));
  }

  /** As `run`, for work that must happen even if the session cannot be had. */
  runRegardless<C extends Context, R>(task: Task<C, R>): Promise<R> {
    return this.regardless(this.scope, (frame) => this.inRequest(frame, task));
  }

  /** Destroys the connection's beans, once the last of its requests has ended. */
  async close(): Promise<void> {
    const { scope, host } = this;
    if (!scope) return;
    await Promise.all([...this.requests].map(whenEnded));
    const end = (session: Frame | undefined): Promise<void> => {
      this.around.parent = session;
      scope.close();
      scope.release();
      return whenEnded(scope);
    };
    try {
      await (host.endsInSession ? this.regardless(undefined, end) : end(undefined));
    } finally {
      this.link?.close();
    }
  }

  private async regardless<R>(
    parent: Frame | undefined,
    work: (frame: Frame | undefined) => Promise<R>,
  ): Promise<R> {
    if (!this.link) return work(parent);
    let began = false;
    try {
      return await this.link.run(parent, (session) => ((began = true), work(session)));
    } catch (error) {
      if (began) throw error;
      return work(parent);
    }
  }

  private async inRequest<C extends Context, R>(
    parent: Frame | undefined,
    { makeContext, work }: Task<C, R>,
  ): Promise<R> {
    if (!parent) return work(makeContext(undefined));
    const { runtime, feed } = this.host;
    const scope = runtime.openScope('request', parent);
    const context = makeContext(scope);
    scope.id = `${context.request.id}.${++this.count}`;
    feed(scope, context);
    // The request's destroy hooks may use the beans around it.
    const outer = parent.scope;
    outer?.hold();
    this.requests.add(scope);
    scope.onEnd(() => (this.requests.delete(scope), outer?.release()));
    scope.hold();
    try {
      return await runtime.enter(scope, () => work(context));
    } finally {
      scope.close();
      scope.release();
    }
  }
}

export interface Task<C, R> {
  readonly makeContext: (scope: OpenScope | undefined) => C;
  readonly work: (context: C) => Promise<R>;
}

function whenEnded(scope: OpenScope): Promise<void> {
  return new Promise((resolve) => scope.onEnd(resolve));
}
