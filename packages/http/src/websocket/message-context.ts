import type { OpenScope } from 'beanwire/extension';
import type { FastifyReply } from 'fastify';
import { Context } from '../pipeline/context.js';
import type { Endpoint } from '../plan/endpoint.js';
import type { GatewayMessage, GatewaySocket } from './gateway-socket.js';

/** One message, or one hook, of one connection. Its request is the upgrade. */
export class MessageContext extends Context {
  /** What was given to `reply.send`. */
  sent: unknown = undefined;

  constructor(
    endpoint: Endpoint,
    upgradeReply: FastifyReply,
    scope: OpenScope | undefined,
    readonly socket: GatewaySocket,
    readonly message: GatewayMessage | undefined,
  ) {
    // The real reply is long gone. With this one, a filter that was written for routes still answers.
    const reply = Object.create(upgradeReply) as FastifyReply;
    super(endpoint, upgradeReply.request, reply, scope);
    reply.send = (body?: unknown) => ((this.sent = body), reply);
  }

  override get reply(): FastifyReply {
    return this.rawReply;
  }
}
