import type { FastifyReply } from 'fastify';
import type { WebSocket } from 'ws';
import { NotFoundException, TooManyRequestsException } from '../errors/exceptions.js';
import type { Gateway } from '../plan/endpoint.js';
import type { ConnectionScopes } from './connection-scopes.js';
import { errorFrame, readFrame } from './frames.js';
import type { GatewayMessage } from './gateway-socket.js';
import type { Limits } from './limits.js';
import { MessageContext } from './message-context.js';
import type { MessageHandler } from './message-handler.js';
import { Peer } from './peer.js';

const POLICY_VIOLATION = 1008;
const INTERNAL_ERROR = 1011;

/** One connection's life: its connect hooks, its messages in order, then its disconnect hooks. */
export class Connection {
  readonly socket: Peer;
  private readonly waiting: [bytes: Buffer, isBinary: boolean][] = [];
  private waitingBytes = 0;
  private wake: (() => void) | undefined = undefined;

  constructor(
    private readonly ws: WebSocket,
    private readonly reply: FastifyReply,
    private readonly gateway: Gateway<MessageHandler>,
    private readonly scopes: ConnectionScopes,
    private readonly limits: Limits,
  ) {
    this.socket = new Peer(ws, reply.request, limits.maxBufferedBytes);
    ws.on('message', (bytes, isBinary) => this.receive(bytes as Buffer, isBinary));
    ws.on('close', () => this.wake?.());
    scopes.link?.onEnd(() => this.wake?.());
    // The client broke the protocol or a limit, and `ws` is closing with the code that says which.
    ws.on('error', (error) => reply.log.debug({ err: error }, 'A WebSocket client was refused.'));
  }

  async serve(): Promise<void> {
    const { ws, socket, waiting, gateway } = this;
    await this.connect();
    while (waiting.length > 0 || ws.readyState !== ws.CLOSED) {
      // Between messages, so that the one which signs out still gets its answer.
      if (this.scopes.link?.ended) socket.close(POLICY_VIOLATION, 'The session has ended.');
      const frame = waiting.shift();
      this.waitingBytes -= frame?.[0].length ?? 0;
      if (!frame) await new Promise<void>((resolve) => (this.wake = resolve));
      else if (!socket.dismissed) await this.dispatch(...frame);
    }
    for (const hook of gateway.onDisconnect) await this.call(hook, undefined, 'runRegardless');
  }

  private async connect(): Promise<void> {
    for (const hook of this.gateway.onConnect) {
      const status = await this.call(hook);
      if (status) return this.socket.close(status < 500 ? POLICY_VIOLATION : INTERNAL_ERROR);
    }
  }

  private receive(bytes: Buffer, isBinary: boolean): void {
    const { socket, waiting, limits } = this;
    if (socket.dismissed) return;
    if (
      waiting.length >= limits.maxWaitingMessages ||
      this.waitingBytes > limits.maxBufferedBytes
    ) {
      // To skip one message and handle the next would break their order unnoticed.
      const detail = 'Too many messages are waiting to be handled.';
      socket.send(errorFrame(new TooManyRequestsException(detail)));
      return socket.close(POLICY_VIOLATION, detail);
    }
    waiting.push([bytes, isBinary]);
    this.waitingBytes += bytes.length;
    this.wake?.();
  }

  private async dispatch(bytes: Buffer, isBinary: boolean): Promise<unknown> {
    let message: GatewayMessage;
    try {
      message = readFrame(bytes, isBinary);
    } catch (error) {
      return this.socket.send(errorFrame(error));
    }
    const handler = this.gateway.events.get(message.event);
    if (handler) return this.call(handler, message);
    const detail = `There is no handler for the event "${message.event.slice(0, 100)}".`;
    return this.socket.send(errorFrame(new NotFoundException(detail)));
  }

  /** Answers only once the session is saved. Gives the status of the failure, if there was one. */
  private async call(
    handler: MessageHandler,
    message?: GatewayMessage,
    how: 'run' | 'runRegardless' = 'run',
  ): Promise<number | undefined> {
    const { reply, socket, scopes } = this;
    handler.running++;
    const { frame, failure } = await scopes[how]({
      makeContext: (scope) => new MessageContext(handler.endpoint, reply, scope, socket, message),
      work: (context) => handler.handle(context),
    }).catch((error: unknown) => handler.fail(reply.request, error));
    handler.running--;
    if (frame) socket.send(frame);
    return failure;
  }
}
