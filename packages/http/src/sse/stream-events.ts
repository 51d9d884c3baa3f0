import { BeanwireError } from 'beanwire';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Responder } from '../declare/facts.js';
import { bareProblem, problemOf } from '../errors/problem-document.js';
import type { Context } from '../pipeline/context.js';
import { trimmed } from '../pipeline/handler.js';
import { sendResult } from '../pipeline/respond.js';
import { isAnswered } from '../pipeline/watch-reply.js';
import type { Endpoint } from '../plan/endpoint.js';
import { logFailure } from '../server/send-problem.js';
import type { Server } from '../server/server.js';
import { endingOf } from './ending.js';
import { EventStream } from './event-stream.js';
import { checkEvent, formatEvent } from './format-event.js';

const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  // Both tell proxies and compressors not to hold events back.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

/** How long an ended stream waits for a generator that is not at a `yield`, or for its reader, in ms. */
const GRACE = 250;

/** An iterable that never waits would otherwise keep the event loop from every other client. */
const EVENTS_PER_TURN = 64;

/** Sends the async iterable that an `@Sse` method returns. */
export function compileEventStream(server: Server, { title, facts }: Endpoint): Responder {
  const headers = Object.entries({ ...HEADERS, ...Object.fromEntries(facts.headers) });
  const activity = { title: `The event stream of ${title}`, running: 0 };
  server.activities.push(activity);

  return (context, result) => {
    const { rawReply: reply, scope } = context;
    if (result === undefined) {
      // The format's way to say that there is no more, and that the client should not reconnect.
      if (!isAnswered(reply)) reply.code(204).send();
      return;
    }
    const events = iterate(result, title);
    const ending = endingOf(context);
    const stream = new EventStream(server.options.sse ?? {}, () => reply.raw.destroy());
    const stop = (): void => {
      ending.abort();
      const cutOff = (): void => void (reply.raw.writableFinished || reply.raw.destroy());
      setTimeout(cutOff, Math.min(GRACE, server.runtime.shutdownTimeout / 2)).unref();
    };
    stream.on('close', () => ending.abort());
    ending.signal.addEventListener('abort', () => stream.finish());
    server.onStop.add(stop);
    if (server.stopping) stop();
    if (ending.signal.aborted) stream.finish();

    activity.running++;
    scope?.hold();
    const closed = new Promise((resolve) => stream.on('close', resolve));
    void closed.then(() => afterResponse(context, () => server.onStop.delete(stop)));
    void relay(context, events, stream, ending).finally(() => {
      activity.running--;
      scope?.release();
    });

    if (isAnswered(reply)) return void stream.destroy();
    for (const [name, value] of headers) if (!reply.hasHeader(name)) reply.header(name, value);
    sendResult(reply, stream);
  };
}

/** Until its last bytes have left, a response can still hold up a shutdown. */
function afterResponse({ rawReply: { raw }, request }: Context, then: () => void): void {
  if (raw.writableFinished || raw.destroyed || request.raw.socket.destroyed) then();
  else raw.once('close', then);
}

function iterate(result: unknown, title: string): AsyncIterator<unknown> {
  const iterable = result as Partial<AsyncIterable<unknown>> | null;
  if (iterable?.[Symbol.asyncIterator]) return iterable[Symbol.asyncIterator]!();
  throw new BeanwireError(
    'INVALID_RESPONSE',
    `${title} has @Sse, but its result is not an async iterable.\nFix: write it as "async *", and yield each event.`,
  );
}

/** Settles when the iterable has cleaned up, or has had its chance to. */
async function relay(
  { endpoint: { title, facts }, rawReply: reply }: Context,
  events: AsyncIterator<unknown>,
  stream: EventStream,
  ending: AbortController,
): Promise<void> {
  const { signal } = ending;
  const report = (error: unknown): void => {
    const wasAborted = signal.aborted && (error as Error | undefined)?.name === 'AbortError';
    if (!wasAborted && problemOf(error).status >= 500) logFailure(reply, error);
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
    return stream.send(errorEvent(error));
  });
  const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  if (!signal.aborted) await Promise.race([pumped, aborted]);
  ending.abort();

  // A generator takes `return` only at a `yield`, which one that is waiting may never reach.
  const returned = (async () => void (await events.return?.()))().catch(report);
  await new Promise<void>((resolve) => {
    const grace = setTimeout(() => waiting && resolve(), GRACE);
    void returned.then(() => (clearTimeout(grace), resolve()));
  });
}

function errorEvent(error: unknown): string {
  const problem = problemOf(error);
  try {
    return formatEvent({ event: 'error', data: problem });
  } catch {
    return formatEvent({ event: 'error', data: bareProblem(problem.status) });
  }
}
