import { setImmediate as nextTurn } from 'node:timers/promises';
import { problemOf, writeProblem } from '../errors/problem-document.js';
import type { Context } from '../pipeline/context.js';
import { trimmed } from '../pipeline/validate.js';
import { logFailure } from '../server/send-problem.js';
import type { EventStream } from './event-stream.js';
import { checkEvent, formatEvent } from './format-event.js';

/** How long an ended stream keeps its scope for a generator that is not at a `yield`, in ms. */
const GRACE = 250;

/** An iterable that never waits would otherwise keep the event loop from every other client. */
const EVENTS_PER_TURN = 64;

/** Writes `events` to `stream` until either ends. Settles when the iterable has had its chance to clean up. */
export async function relay(
  { endpoint: { title, facts }, rawReply: reply }: Context,
  events: AsyncIterator<unknown>,
  stream: EventStream,
  ending: AbortController,
): Promise<void> {
  const { signal } = ending;
  const report = (error: unknown): void => {
    if (signal.aborted && isInterruption(error)) return;
    if (problemOf(error).status >= 500) logFailure(reply, error);
  };
  let waiting = false;

  const pump = async (): Promise<void> => {
    await stream.begin();
    for (let count = 1; !signal.aborted; count++) {
      waiting = true;
      const { done, value } = await events.next();
      waiting = false;
      if (done) return;
      checkEvent(value, title);
      const schema = value.data === undefined ? undefined : facts.responseSchema?.['~standard'];
      const data = schema ? trimmed(title, await schema.validate(value.data)) : value.data;
      await stream.send(
        formatEvent({ event: value.event, id: value.id, retry: value.retry, data }),
      );
      if (count % EVENTS_PER_TURN === 0) await nextTurn();
    }
  };
  const pumped = pump().catch((error: unknown) => {
    waiting = false;
    report(error);
    return stream.send(formatEvent({ event: 'error', data: writeProblem(error).body }));
  });
  const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  if (!signal.aborted) await Promise.race([pumped, aborted]);
  ending.abort();

  // A generator takes `return` only at a `yield`, which one that is waiting may never reach.
  const returned = (async () => events.return?.())().catch(report);
  await new Promise<void>((resolve) => {
    const grace = setTimeout(() => waiting && resolve(), GRACE);
    void returned.then(() => (clearTimeout(grace), resolve()));
  });
}

/** How an iterable that was waiting says that we ended it. */
function isInterruption(error: unknown): boolean {
  const { name, code } = (error ?? {}) as NodeJS.ErrnoException;
  return name === 'AbortError' || code === 'ERR_STREAM_PREMATURE_CLOSE';
}
