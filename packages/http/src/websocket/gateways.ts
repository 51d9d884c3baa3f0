import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import { WebSocketServer, type ServerOptions } from 'ws';
import { ServiceUnavailableException } from '../errors/exceptions.js';
import { HttpException } from '../errors/http-exception.js';
import { withGuards } from '../pipeline/guards.js';
import { after, type Run } from '../pipeline/maybe-async.js';
import { isAnswered } from '../pipeline/watch-reply.js';
import {
  beansOf,
  endpointBeans,
  endpointsOf,
  type Endpoint,
  type Gateway,
  type Route,
} from '../plan/endpoint.js';
import { RouteHandler } from '../server/route-handler.js';
import type { Activity, Server } from '../server/server.js';
import { checkOrigin } from '../session/origin.js';
import { ConnectionScopes, requestFeed } from './connection-scopes.js';
import { Connection } from './connection.js';
import { Handshakes } from './handshakes.js';
import { limitsOf, type Limits } from './limits.js';
import { MessageHandler } from './message-handler.js';
import { watchConnections } from './watch-connections.js';

export { UpgradeRequest } from './upgrade-request.js';

const SWITCHING_PROTOCOLS = 101;

/** Serves the gateways of one server. This file, and `ws` with it, is loaded only if there is one. */
export class Gateways implements Activity {
  readonly title = 'A WebSocket connection';
  running = 0;
  private readonly handshakes: Handshakes;
  private readonly limits: Limits;
  private readonly watch: ReturnType<typeof watchConnections>;
  /** The scopes of upgrades, until a connection takes them over. */
  private readonly upgrading = new WeakMap<FastifyRequest, ConnectionScopes>();

  constructor(private readonly server: Server) {
    this.limits = limitsOf(server.options.websocket);
    this.watch = watchConnections(server, this.limits.pingInterval);
    const sockets = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      maxPayload: this.limits.maxFrameSize,
      // One message a turn: a burst then waits in the kernel, and starves no other client.
      allowSynchronousEvents: false,
      closeTimeout: 5000,
    } as ServerOptions);
    this.handshakes = new Handshakes(server.fastify, sockets);
    server.activities.push(this);
  }

  /** The options of the GET route that takes a gateway's upgrades, beside another if it `shares` its path. */
  async routeOptions(title: string, planned: Route, shares: boolean): Promise<UpgradeRoute> {
    const { endpoint } = planned;
    const gateway = await compileGateway(this.server, planned.gateway!);
    const upgrade = this.compileUpgrade(planned);
    const route = new RouteHandler(this.server, title, endpoint, upgrade, 200);
    return {
      ...(shares && { constraints: this.handshakes.onlyUpgrades(), exposeHeadRoute: false }),
      handler: route.handle,
      errorHandler: route.handleError,
      // A route's own hook runs last, so what plugins and sessions add to the reply is in the 101.
      onSend: (_request, reply, _payload, done) => {
        try {
          if (reply.statusCode === SWITCHING_PROTOCOLS) this.open(reply, gateway);
        } catch (error) {
          return done(error as Error);
        }
        done();
      },
    };
  }

  private compileUpgrade(route: Route): Run {
    const { server, upgrading } = this;
    const { runtime, sessions, options } = server;
    const { guards } = route.endpoint;
    const beans = endpointsOf(route).flatMap(endpointBeans);
    const linked = sessions?.reachedBy(beans) ? sessions : undefined;
    const own = [...runtime.plan.reach(beans)].filter(({ scope }) => scope === 'websocket');
    const host = { runtime, feed: requestFeed(runtime), endsInSession: !!linked?.reachedBy(own) };
    const accept: Run = async ({ request, rawReply: reply }) => {
      // Only here: a guard that sends an answer of its own must not send it as a 101.
      if (isAnswered(reply)) return;
      upgrading.get(request)!.link = await linked?.link(request);
      reply.code(SWITCHING_PROTOCOLS);
    };
    const guarded = after(server.prepare(beansOf(guards)), withGuards(runtime, guards, accept));
    return (context) => {
      const { request, rawReply: reply } = context;
      if (!this.handshakes.isUpgrade(request.raw)) {
        reply.header('upgrade', 'websocket');
        throw new HttpException('This path takes WebSocket connections only.', 426);
      }
      checkOrigin(request, options.allowedOrigins);
      const scopes = new ConnectionScopes(host, context);
      upgrading.set(request, scopes);
      context.scope?.onEnd(() => void upgrading.get(request)?.close().catch(reporter(reply)));
      return scopes.during(context, () => guarded(context));
    };
  }

  private open(reply: FastifyReply, gateway: Gateway<MessageHandler>): void {
    const { server, upgrading } = this;
    if (server.stopping) throw new ServiceUnavailableException('The server is shutting down.');
    const scopes = upgrading.get(reply.request)!;
    const ws = this.handshakes.complete(reply, scopes.link?.cookie);
    if (!ws) return;
    upgrading.delete(reply.request);
    const connection = new Connection(ws, reply, gateway, scopes, this.limits);
    this.watch(ws, connection.socket);
    this.running++;
    ws.on('close', () => this.running--);
    const served = server.runtime.within(undefined, () => connection.serve());
    served.finally(() => (ws.terminate(), scopes.close())).catch(reporter(reply));
  }
}

function reporter({ log }: FastifyReply): (error: unknown) => void {
  return (err) => log.error({ err }, 'A WebSocket connection failed to end.');
}

type UpgradeRoute = Omit<RouteOptions, 'method' | 'url'>;

async function compileGateway(server: Server, planned: Gateway): Promise<Gateway<MessageHandler>> {
  const compile = (endpoint: Endpoint): Promise<MessageHandler> =>
    MessageHandler.compile(server, endpoint);
  const events = new Map<string, MessageHandler>();
  for (const [event, endpoint] of planned.events) events.set(event, await compile(endpoint));
  return {
    events,
    onConnect: await Promise.all(planned.onConnect.map(compile)),
    onDisconnect: await Promise.all(planned.onDisconnect.map(compile)),
  };
}
