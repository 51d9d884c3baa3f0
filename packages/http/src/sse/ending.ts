import type { Context } from '../pipeline/context.js';
import { whenClosed } from '../server/when-closed.js';

const endings = new WeakMap<Context, AbortController>();

/** Aborted when a request's event stream ends, or when its response closes without one. */
export function endingOf(context: Context): AbortController {
  const known = endings.get(context);
  if (known) return known;
  const ending = new AbortController();
  endings.set(context, ending);
  whenClosed(context.rawReply, () => ending.abort());
  return ending;
}
