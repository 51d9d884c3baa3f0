import type { FastifyReply } from 'fastify';
import { finished } from 'node:stream';
import { exchangeOf } from '../server/request-scope.js';
import { whenClosed } from '../server/when-closed.js';
import { isStream, StreamableFile } from './streamable-file.js';

/** How long a stream that is told to stop may keep its request's scope. */
const CLOSING_GRACE = 5000;

const watched = new WeakSet<object>();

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
