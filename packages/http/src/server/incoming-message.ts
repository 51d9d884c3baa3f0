import { executionAsyncId, triggerAsyncId } from 'node:async_hooks';
import type { IncomingMessage as NodeMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { http } from '../node-http.js';
import { afterClose } from './server-response.js';

/** The members that Node does not document. A Node that stops calling `_dump` only loses the gain. */
interface Internals {
  /** Node calls it once the response has been sent, if nobody has read the request. */
  _dump(): void;
  _dumped: boolean;
  /** How many events have listeners. A stream's `eventNames()` would cost all that we save. */
  _eventsCount: number;
  _readableState: Record<
    'flowing' | 'endEmitted' | 'destroyed' | 'closed' | 'closeEmitted',
    boolean
  >;
  socket: Socket & {
    _httpMessage?: ServerResponse | null;
    parser?: { incoming: unknown } | null;
    server?: { keepAliveTimeout: number };
  };
}

type Statics = Omit<typeof NodeMessage, 'prototype'>;

const Base = http.IncomingMessage as unknown as Statics &
  (new (socket: Socket) => NodeMessage & Internals);

/**
 * A request that ends cheaply if it has no body and nobody listens to it, as with most GETs.
 *
 * Node takes six `nextTick`s to end such a stream, and before Node 24 each of them runs a hook of
 * `AsyncLocalStorage`. This one reaches the same state in one, at the moment when Node's would emit
 * `end`: a tick after the response's `close`. It has Node's name, because logs show it.
 */
export class IncomingMessage extends Base {
  override _dump(): void {
    const isUntouched = this.readableFlowing === null && this._eventsCount === 0;
    const response = isUntouched && isSpent(this) && this.socket._httpMessage;
    if (!response || !afterClose(response, resumeRequest)) return super._dump();
    this._dumped = this._readableState.flowing = true;
  }
}

/** Whether all that is left for it to do is to end. */
function isSpent({ complete, destroyed, readableLength }: IncomingMessage): boolean {
  return complete && !destroyed && readableLength === 0;
}

function resumeRequest(response: ServerResponse): void {
  const request = response.req as IncomingMessage;
  request.emit('resume');
  // An `onResponse` hook or a destroy hook may have begun to use it since `_dump`.
  if (isSpent(request) && !hasListeners(request)) process.nextTick(endRequest, request);
  else request.read();
}

function endRequest(request: IncomingMessage): void {
  if (hasCompany(request)) return void request.read();
  const state = request._readableState;
  state.endEmitted = true;
  request.emit('end');
  state.destroyed = state.closed = state.closeEmitted = true;
  request.emit('close');
}

/** Other than Node's own, which waits for the `end` of a connection's latest request. */
function hasListeners(request: IncomingMessage): boolean {
  const nodes = request.socket.parser?.incoming === request ? 1 : 0;
  return request._eventsCount > nodes || request.listenerCount('end') > nodes;
}

/**
 * Whether other ticks may be under way, which could listen in time for Node's slower ending. Each takes
 * an async id, so it leaves a gap between the ids of the response's `close` and of the running tick.
 * The connection takes one too, for its keep-alive timer or to shut down.
 */
function hasCompany({ socket }: IncomingMessage): boolean {
  const own = socket.server?.keepAliveTimeout && !socket._httpMessage ? 1 : 0;
  return executionAsyncId() - triggerAsyncId() > 1 + own;
}
