import type { Context } from '../pipeline/context.js';

const endings = new WeakMap<Context, AbortController>();

/** Aborted when a request's event stream ends, or when its response closes without one. */
export function endingOf(context: Context): AbortController {
  const known = endings.get(context);
  if (known) return known;
  const ending = new AbortController();
  endings.set(context, ending);
  // The socket, because a pipelined response that still waits for its turn is told nothing.
  const { raw: response } = context.rawReply;
  const { socket } = context.request.raw;
  const end = (): void => {
    if (queued) socket.off('close', end);
    ending.abort();
  };
  const queued = response.socket === null;
  if (response.destroyed || socket.destroyed) ending.abort();
  else {
    response.once('close', end);
    if (queued) socket.once('close', end);
  }
  return ending;
}
