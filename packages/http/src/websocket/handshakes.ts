import type { FastifyInstance, FastifyReply } from 'fastify';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { WebSocket, WebSocketServer } from 'ws';
import { BadRequestException } from '../errors/exceptions.js';
import { http } from '../node-http.js';

/** `ws` writes these itself, or they describe a body, which a 101 does not have. */
const NOT_PASSED_ON =
  /^(?:connection|upgrade|transfer-encoding|content-(?:length|type)|sec-websocket-.*)$/;

/** Takes upgrades through Fastify as ordinary requests, and hands those that pass to `ws`. */
export class Handshakes {
  /** What each client sent behind its headers. */
  private readonly heads = new WeakMap<IncomingMessage, Buffer>();

  constructor(
    private readonly fastify: FastifyInstance,
    private readonly sockets: WebSocketServer,
  ) {
    const { server } = fastify;
    server.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
      const response = responseOn(request, socket);
      if (!response) return;
      this.heads.set(request, head);
      server.emit('request', request, response);
    });
  }

  isUpgrade(request: IncomingMessage): boolean {
    return this.heads.has(request);
  }

  /** A route's constraints. The router pays for them on every request, so they are added on demand. */
  onlyUpgrades(): Record<string, string> {
    if (!this.fastify.hasConstraintStrategy('upgrade')) {
      this.fastify.addConstraintStrategy({
        name: 'upgrade',
        storage() {
          const routes = new Map();
          return {
            get: (key) => routes.get(key) ?? null,
            set: (key, route) => routes.set(key, route),
          };
        },
        deriveConstraint: (request) => (this.isUpgrade(request) ? 'websocket' : 'none'),
      });
    }
    return { upgrade: 'websocket' };
  }

  /** Sends the 101, with the headers of `reply` and the session's `cookie`. `undefined` if the client has left. */
  complete(reply: FastifyReply, cookie: string | undefined): WebSocket | undefined {
    const { sockets } = this;
    const { raw: request } = reply.request;
    const { socket } = request;
    const lines = headerLines(reply);
    if (cookie) lines.push(`set-cookie: ${cookie}`);
    const outcome: { accepted?: WebSocket; refusal?: Error } = {};
    // With no `verifyClient`, `ws` decides before it returns.
    sockets.once('headers', (headers) => headers.push(...lines));
    sockets.once('wsClientError', (error) => (outcome.refusal = error));
    sockets.handleUpgrade(
      request,
      socket,
      this.heads.get(request)!,
      (ws) => (outcome.accepted = ws),
    );
    sockets.removeAllListeners();
    if (outcome.refusal) {
      reply.header('sec-websocket-version', '13');
      throw new BadRequestException(`${outcome.refusal.message}.`);
    }
    if (outcome.accepted) finishApart(reply.raw, socket);
    return outcome.accepted;
  }
}

/** Node has let go of the socket, so what it does for a response is ours to do. */
function responseOn(request: IncomingMessage, socket: Socket): ServerResponse | undefined {
  const response = new http.ServerResponse(request);
  socket.on('error', () => socket.destroy());
  try {
    response.assignSocket(socket);
  } catch {
    // The upgrade was pipelined behind a request that is still being answered.
    return void socket.destroy();
  }
  response.shouldKeepAlive = false;
  const drain = (): void => void response.emit('drain');
  const hangUp = (): void => {
    if (response.socket) socket.destroySoon();
  };
  socket.on('drain', drain).on('end', hangUp);
  response.on('finish', hangUp).on('close', () => socket.off('drain', drain).off('end', hangUp));
  return response;
}

/** What Fastify still writes goes nowhere. Its `onResponse` hooks run, and the request's scope ends. */
function finishApart(response: ServerResponse, socket: Socket): void {
  response.detachSocket(socket);
  process.nextTick(() => {
    response.emit('finish');
    response.emit('close');
  });
}

/** `ws` joins these lines unchecked, so a line break in a value would forge a header. */
function headerLines(reply: FastifyReply): string[] {
  return Object.entries(reply.getHeaders()).flatMap(([name, values]) =>
    [NOT_PASSED_ON.test(name) ? [] : (values ?? [])].flat().map((value) => {
      http.validateHeaderName(name);
      http.validateHeaderValue(name, String(value));
      return `${name}: ${value}`;
    }),
  );
}
