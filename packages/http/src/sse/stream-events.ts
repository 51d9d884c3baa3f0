import { BeanwireError } from 'beanwire';
import { Readable } from 'node:stream';
import type { Responder } from '../pipeline/respond.js';
import { sendResult } from '../pipeline/respond.js';
import { isAnswered } from '../pipeline/watch-reply.js';
import type { Endpoint } from '../plan/endpoint.js';
import type { Server } from '../server/server.js';
import { whenClosed } from '../server/when-closed.js';
import { endingOf } from './ending.js';
import { EventStream } from './event-stream.js';
import { relay } from './relay.js';

const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  // Both tell proxies and compressors not to hold events back.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

/** How long shutdown waits for a client to read the end of its stream, in ms. */
const FAREWELL = 500;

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
    const cutOff = (): void => {
      if (!reply.raw.writableFinished) reply.raw.destroy();
    };
    const stream = new EventStream(server.options.sse ?? {}, ending, cutOff);
    const stop = (): void => {
      ending.abort();
      setTimeout(cutOff, Math.min(FAREWELL, server.runtime.shutdownTimeout / 2)).unref();
    };
    server.onStop.add(stop);
    whenClosed(reply, () => {
      server.onStop.delete(stop);
      // Fastify does the same, but not for a response that never had its turn.
      setImmediate(() => stream.destroy());
    });
    if (server.stopping) stop();
    // A Node stream that is waiting for data is deaf to its iterator's `return`.
    if (result instanceof Readable) stream.on('close', () => result.destroy());

    activity.running++;
    scope?.hold();
    void relay(context, events, stream, ending).finally(() => {
      activity.running--;
      scope?.release();
    });

    if (isAnswered(reply)) return void stream.destroy();
    for (const [name, value] of headers) if (!reply.hasHeader(name)) reply.header(name, value);
    sendResult(reply, stream);
  };
}

function iterate(result: unknown, title: string): AsyncIterator<unknown> {
  const iterable = result as Partial<AsyncIterable<unknown>> | null;
  if (iterable?.[Symbol.asyncIterator]) return iterable[Symbol.asyncIterator]!();
  throw new BeanwireError(
    'INVALID_RESPONSE',
    `${title} has @Sse, but its result is not an async iterable.\nFix: write it as "async *", and yield each event.`,
  );
}
