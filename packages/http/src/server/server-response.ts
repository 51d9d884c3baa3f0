import type { IncomingMessage, ServerResponse as NodeResponse } from 'node:http';
import { http } from '../node-http.js';

type Done = (error?: Error | null) => void;

/** Node does not document `_send`. One that stops calling it only loses the gain. */
interface Internals {
  /** Adds the headers to the first chunk, and writes to the socket or to a pipelined queue. */
  _send(chunk: unknown, encoding: unknown, done?: Done | null, length?: number): boolean;
}

/** What is known while `end` runs. */
interface Ending {
  readonly body: string;
  isWriting: boolean;
  /** The callback of the empty chunk that was left out. */
  finish: Done | null | undefined;
}

// Symbols, because V8 would set up private fields in a slow function of their own.
const ENDING = Symbol('ending');
const AFTER_CLOSE = Symbol('after close');

const Base = http.ServerResponse as unknown as Omit<typeof NodeResponse, 'prototype'> &
  (new (request: IncomingMessage) => NodeResponse & Internals);

/**
 * A response that hands a last string, such as a JSON body, straight to its socket.
 *
 * Node's `end` corks the socket and queues the string. Node 20 then adds an empty chunk, to learn when
 * all has been sent, and allocates a buffer to `writev` the two. One plain write sends the same bytes,
 * and tells the same. The class has Node's name, because logs show it.
 */
export class ServerResponse extends Base {
  private [ENDING]: Ending | undefined = undefined;
  [AFTER_CLOSE]: ((response: NodeResponse) => void) | undefined = undefined;

  override emit(event: string | symbol, ...args: unknown[]): boolean {
    const wasHeard = super.emit(event, ...args);
    if (event === 'close') {
      const last = this[AFTER_CLOSE];
      this[AFTER_CLOSE] = undefined;
      last?.(this);
    }
    return wasHeard;
  }

  override end(body?: unknown, encoding?: unknown, done?: () => void): this {
    // A strict length can throw after the body was queued, which must then stay unsent.
    if (typeof body === 'string' && body !== '' && !encoding && !this.strictContentLength)
      this[ENDING] = { body, isWriting: false, finish: undefined };
    try {
      return super.end(body, encoding as BufferEncoding, done);
    } finally {
      this[ENDING] = undefined;
    }
  }

  override _send(chunk: unknown, encoding: unknown, done?: Done | null, length?: number): boolean {
    const ending = this.chunkedEncoding ? undefined : this[ENDING];
    if (ending?.isWriting && chunk === '') {
      ending.finish = done;
      return true;
    }
    if (!ending || chunk !== ending.body) return super._send(chunk, encoding, done, length);
    ending.isWriting = true;
    this.socket?.uncork();
    const written: Done = (error) => {
      // If a connection calls back at once, the empty chunk is still to come, and must be sent.
      ending.isWriting = false;
      done?.(error);
      ending.finish?.(error);
    };
    return super._send(chunk, encoding, written, length);
  }
}

/**
 * Has `last` called after all the listeners of a response's `close`. As one more of them it could not
 * stay last, and Node would copy their list to emit. False if the response is not as we made it.
 */
export function afterClose(
  response: NodeResponse,
  last: (response: NodeResponse) => void,
): boolean {
  if (response.emit !== ServerResponse.prototype.emit || response.destroyed) return false;
  (response as ServerResponse)[AFTER_CLOSE] = last;
  return true;
}
