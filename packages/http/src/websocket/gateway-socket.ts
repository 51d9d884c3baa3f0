import type { FastifyRequest } from 'fastify';

/** What a client sent in one frame. */
export interface GatewayMessage {
  readonly event: string;
  readonly data: unknown;
}

/** One client of a gateway. It may be kept, and used from anywhere, in any scope or none. */
export abstract class GatewaySocket {
  /** A random UUID. */
  abstract readonly id: string;
  /** The request that opened the connection. */
  abstract readonly request: FastifyRequest;
  /** `false` from the moment that either side begins to close. */
  abstract readonly open: boolean;
  /** Sends the frame `{ event, data }`. On a socket that is not open, it does nothing. */
  abstract emit(event: string, data?: unknown): void;
  /** Sends a frame as it is, so that a broadcast can be serialised once. */
  abstract send(frame: string | Uint8Array): void;
  /** Closes the connection, by default with 1000. Messages that are still waiting are dropped. */
  abstract close(code?: number, reason?: string): void;
}
