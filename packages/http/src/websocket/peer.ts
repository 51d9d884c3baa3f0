import { BeanwireError } from 'beanwire';
import type { FastifyRequest } from 'fastify';
import { randomUUID } from 'node:crypto';
import type { WebSocket } from 'ws';
import { writeFrame } from './frames.js';
import { GatewaySocket } from './gateway-socket.js';

/** A close frame has room for this many bytes of reason. */
const LONGEST_REASON = 123;

/** The sending side of a connection, which is all that users get of it. */
export class Peer extends GatewaySocket {
  readonly id = randomUUID();
  readonly #ws: WebSocket;
  readonly #request: FastifyRequest;
  readonly #maxBufferedBytes: number;
  #dismissed = false;

  constructor(ws: WebSocket, request: FastifyRequest, maxBufferedBytes: number) {
    super();
    this.#ws = ws;
    this.#request = request;
    this.#maxBufferedBytes = maxBufferedBytes;
  }

  get request(): FastifyRequest {
    return this.#request;
  }

  get open(): boolean {
    return this.#ws.readyState === this.#ws.OPEN;
  }

  /** Whether our side ended the connection, and so wants no more of its messages. */
  get dismissed(): boolean {
    return this.#dismissed;
  }

  emit(event: string, data?: unknown): void {
    if (this.open) this.send(writeFrame(event, data));
  }

  send(frame: string | Uint8Array): void {
    if (!this.open) return;
    if (this.#ws.bufferedAmount <= this.#maxBufferedBytes) return this.#ws.send(frame);
    this.request.log.warn(
      { code: 'SLOW_SOCKET' },
      `A WebSocket client was dropped: it left more than ${this.#maxBufferedBytes} bytes unread (websocket.maxBufferedBytes).`,
    );
    // A close frame would wait behind all that it has not read.
    this.#dismissed = true;
    this.#ws.terminate();
  }

  close(code = 1000, reason = ''): void {
    const { read } = new TextEncoder().encodeInto(reason, new Uint8Array(LONGEST_REASON));
    try {
      this.#ws.close(code, reason.slice(0, read));
    } catch (cause) {
      throw new BeanwireError(
        'INVALID_CLOSE_CODE',
        `A socket cannot be closed with the code ${code}.\nFix: use 1000, or a code of your own from 4000 to 4999.`,
        { cause },
      );
    }
    this.#dismissed = true;
  }
}
