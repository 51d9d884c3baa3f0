import type { Context } from '../pipeline/context.js';

const endings = new WeakMap<Context, AbortController>();

/** Aborted when a request's event stream ends, or when its response closes without one. */
export function endingOf(context: Context): AbortController {
  const known = endings.get(context);
  if (known) return known;
  const ending = new AbortController();
  endings.set(context, ending);
  onClose(context, () => ending.abort());
  return ending;
}

/** Calls `listener` once the response has closed, or now if it has. */
export function onClose({ rawReply: { raw }, request }: Context, listener: () => void): void {
  const { socket } = request.raw;
  if (raw.destroyed || socket.destroyed) return listener();
  // A pipelined response that still waits for its turn is not told when the socket closes.
  const sources = raw.socket ? [raw] : [raw, socket];
  const closed = (): void => {
    for (const source of sources) source.off('close', closed);
    listener();
  };
  for (const source of sources) source.on('close', closed);
}
