import type { FastifyReply } from 'fastify';
import { AsyncResource } from 'node:async_hooks';
import { finished } from 'node:stream';
import { exchangeOf, whileQueued } from '../server/request-scope.js';
import { isStream, StreamableFile } from './streamable-file.js';

/** How long a stream that is told to stop may keep its request's scope. */
const CLOSING_GRACE = 5000;

const watched = new WeakSet<object>();

/** Calls `listener` once, in the current scopes, when the response has been sent or given up. */
export function whenClosed(reply: FastifyReply, listener: () => void): void {
  const { raw, request } = reply;
  if (raw.destroyed || request.raw.socket.destroyed) return listener();
  let isDue = true;
  const closed = AsyncResource.bind(() => {
    if (isDue) listener();
    isDue = false;
  });
  raw.once('close', closed);
  if (raw.socket === null) whileQueued(reply, closed);
}

/**
 * If a handler's result is a stream, it is destroyed with the response, whether or not it was ever
 * sent. The request's scope waits for it, so that its clean-up can still use request beans.
 */
export function closeWithResponse(reply: FastifyReply, result: unknown): void {
  const stream = result instanceof StreamableFile ? result.content : result;
  if (!isStream(stream) || watched.has(stream)) return;
  watched.add(stream.on('error', () => {}));
  const scope = exchangeOf(reply.request)?.scope;
  scope?.hold();
  whenClosed(reply, () => {
    stream.destroy?.();
    if (!scope) return;
    void new Promise((resolve) => {
      const grace = setTimeout(resolve, CLOSING_GRACE).unref();
      finished(stream, () => resolve(clearTimeout(grace)));
    }).then(() => scope.release());
  });
}
