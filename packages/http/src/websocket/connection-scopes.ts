import type { OpenScope, Runtime } from 'beanwire/extension';
import type { Context } from '../pipeline/context.js';
import { builtInBean } from '../server/request-scope.js';
import { REPLY, REQUEST } from '../tokens.js';

/** Gives `REQUEST` and `REPLY` their values in a message's scope. */
export type Feed = (scope: OpenScope, context: Context) => void;

export function requestFeed(runtime: Runtime): Feed {
  const request = runtime.handle(builtInBean(runtime, REQUEST));
  const reply = runtime.handle(builtInBean(runtime, REPLY));
  return (scope, context) => {
    request.feed(scope, context.request);
    reply.feed(scope, context.reply);
  };
}

/** A connection's WebSocket scope, and the request scopes that are opened inside it. */
export class ConnectionScopes {
  /** `undefined` in an app that needs no scopes. */
  private readonly scope: OpenScope | undefined;
  private count = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly feed: Feed,
    private readonly upgrade: Context,
  ) {
    this.scope = upgrade.scope && runtime.openScope('websocket');
    this.scope?.hold();
  }

  /** For the guards of the upgrade, which may leave what they learn in a WebSocket bean. */
  duringUpgrade<R>(work: () => R): R {
    const { scope, upgrade, runtime } = this;
    return scope
      ? runtime.within({ name: 'websocket', scope, parent: upgrade.scope }, work)
      : work();
  }

  /** Runs one message or hook in a request scope of its own. */
  async run<C extends Context, R>(
    makeContext: (scope: OpenScope | undefined) => C,
    work: (context: C) => Promise<R>,
  ): Promise<R> {
    const { runtime, scope: connection } = this;
    if (!connection) return work(makeContext(undefined));
    const scope = runtime.openScope('request', connection);
    const context = makeContext(scope);
    scope.id = `${context.request.id}.${++this.count}`;
    this.feed(scope, context);
    // The request's destroy hooks, and work passed to `waitUntil`, may use the connection's beans.
    connection.hold();
    scope.onEnd(() => connection.release());
    scope.hold();
    try {
      return await runtime.enter(scope, () => work(context));
    } finally {
      scope.close();
      scope.release();
    }
  }

  close(): void {
    this.scope?.close();
    this.scope?.release();
  }
}
