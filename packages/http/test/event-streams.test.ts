import cors from '@fastify/cors';
import { PreDestroy, RequestScope } from 'beanwire';
import {
  ConflictException,
  Controller,
  Get,
  Headers,
  HttpModule,
  NotFoundException,
  ResponseSchema,
  Sse,
  SseSignal,
  UseGuards,
} from 'beanwire/http';
import fc from 'fast-check';
import { EventEmitter, on, once } from 'node:events';
import { get } from 'node:http';
import { PassThrough } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { gate, GET, problemsOf, serve } from './serve.js';

/** Reads a stream as the HTML standard tells `EventSource` to. */
function parse(text) {
  const events = [];
  let [data, event, id] = ['', '', ''];
  for (const line of text.split(/\r\n|\r|\n/).slice(0, -1)) {
    const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line);
    if (line === '') {
      if (data !== '') events.push({ event: event || 'message', data: data.slice(0, -1), id });
      data = event = '';
    } else if (field === 'data') data += `${value}\n`;
    else if (field === 'event') event = value;
    else if (field === 'id' && !value.includes('\0')) id = value;
  }
  return events;
}

function streaming(method, options = {}) {
  @Controller()
  class Events {
    @Sse() events(@SseSignal() signal, @Headers('last-event-id') last) {
      return method(signal, last);
    }
    @Get('ping') ping() {
      return 'pong';
    }
  }
  return serve({ imports: [HttpModule.forRoot(options)], controllers: [Events] });
}

/** A response that nothing reads yet. */
async function subscribe(url) {
  const request = get(url, { agent: false }).on('error', () => {});
  onTestFinished(() => void request.destroy());
  const [response] = await once(request, 'response');
  let text = '';
  const until = async (test) => {
    if (response.listenerCount('data') === 0)
      response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
    while (!test(text)) await once(response, 'data');
    return text;
  };
  return { response: response.on('error', () => {}), until };
}

const never = new Promise(() => {});

describe('an event stream', () => {
  it("sends text as it is and the rest as JSON, with plugins' headers", async () => {
    const { call } = await streaming(
      async function* (_, last) {
        yield { data: 'a', retry: 500 };
        yield { data: { n: 1 }, event: 'count', id: Number(last) + 1 };
        yield { event: 'bare' };
        yield { data: '' };
      },
      { plugins: [cors] },
    );
    const { status, headers, text } = await call('/', { headers: { 'last-event-id': '6' } });
    expect(status).toBe(200);
    expect(headers).toMatchObject({
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache, no-transform',
      'access-control-allow-origin': '*',
    });
    expect(text).toBe(
      ':\n\nretry: 500\ndata: a\n\nevent: count\nid: 7\ndata: {"n":1}\n\nevent: bare\ndata: \n\ndata: \n\n',
    );
  });

  it('lets no text forge a field or an event', async () => {
    const text = fc.string({
      unit: fc.constantFrom(
        '\n',
        '\r',
        '\r\n',
        '\0',
        ' ',
        ':',
        'data: x',
        'event: y',
        'id',
        '$&',
        'é',
        '\u2028',
        '\uFEFF',
      ),
    });
    const sent = fc.sample(fc.record({ data: text, event: text, id: text }), {
      seed: 5,
      numRuns: 500,
    });
    const { call } = await streaming(async function* () {
      yield* sent;
    });
    const escaped = (line) =>
      line.replaceAll('\n', '%0A').replaceAll('\r', '%0D').replaceAll('\0', '%00');
    expect(parse((await call('/')).text)).toEqual(
      sent.map(({ data, event, id }) => ({
        data: data.replaceAll(/\r\n?/g, '\n'),
        event: escaped(event) || 'message',
        id: escaped(id),
      })),
    );
  });

  it('sends its headers at once, then heartbeats', async () => {
    const { url } = await streaming(
      async function* () {
        yield await never;
      },
      { sse: { heartbeatInterval: 5 } },
    );
    const { until } = await subscribe(url);
    expect(parse(await until((text) => text.startsWith(':\n\n'.repeat(3))))).toEqual([]);
  });

  it('answers a failure before the stream with a status, and a later one with an event', async () => {
    @Controller()
    class Failing {
      @Sse('early') early() {
        throw new NotFoundException();
      }
      @Sse('guarded') @UseGuards({ canActivate: () => false }) async *guarded() {
        yield {};
      }
      @Sse('late') async *late() {
        yield { data: 1 };
        throw new ConflictException('Gone stale.');
      }
      @Sse('bug') async *bug() {
        yield { data: 1 };
        throw new Error('secret');
      }
      @Sse('shape') async *shape() {
        yield { price: 1 };
      }
      @Sse('list') list() {
        return [{ data: 1 }];
      }
      @Sse('over') over() {}
    }
    const { call, logs } = await serve({ controllers: [Failing] });
    const last = async (path) =>
      parse((await call(path)).text)
        .map(({ event, data }) => [event, JSON.parse(data)])
        .at(-1);
    expect((await call('/early')).body.status).toBe(404);
    expect((await call('/guarded')).body.status).toBe(403);
    expect((await call('/over')).status).toBe(204);
    expect(await last('/late')).toMatchObject(['error', { status: 409, detail: 'Gone stale.' }]);
    expect(await last('/bug')).toEqual([
      'error',
      { type: 'about:blank', title: 'Internal Server Error', status: 500 },
    ]);
    expect(await last('/shape')).toMatchObject(['error', { status: 500 }]);
    expect((await call('/list')).status).toBe(500);
    expect(logs.map(({ err }) => err.message)).toEqual([
      'secret',
      expect.stringContaining('"price"'),
      expect.stringContaining('not an async iterable'),
    ]);
  });

  it("trims each event's data to the response schema", async () => {
    @Controller()
    class Users {
      @Sse() @ResponseSchema(z.object({ name: z.string() })) async *users() {
        yield { data: { name: 'ann', hash: 'x' } };
      }
    }
    const { call } = await serve({ controllers: [Users] });
    expect(parse((await call('/')).text)[0].data).toBe('{"name":"ann"}');
  });

  it('answers HEAD without running the generator', async () => {
    const ran = vi.fn();
    const { call } = await streaming(async function* () {
      ran();
      yield await never;
    });
    const { status, headers } = await call('/', { method: 'HEAD' });
    expect([status, headers['content-type']]).toEqual([200, 'text/event-stream; charset=utf-8']);
    expect(ran).not.toHaveBeenCalled();
  });

  it('refuses wrong options', async () => {
    const [problem] = await problemsOf({
      imports: [HttpModule.forRoot({ sse: { heartbeat: 1 } })],
    });
    expect(problem.message).toContain('HttpModule.sse has no option "heartbeat"');
  });
});

describe('a slow reader', () => {
  function endless() {
    const state = { yielded: 0, ended: gate() };
    const data = 'x'.repeat(100_000);
    async function* method() {
      try {
        for (;;) yield (state.yielded++, { data });
      } finally {
        state.ended.open();
      }
    }
    return { state, method };
  }

  /** Other requests are served meanwhile, so the generator has had its chances. */
  async function untilPaused(state, call) {
    for (let before = -1; before !== state.yielded;) {
      before = state.yielded;
      for (let turn = 0; turn < 5; turn++) await call('/ping');
      expect(state.yielded).toBeLessThan(1000);
    }
  }

  it('pauses the generator, until it reads again', async () => {
    const { state, method } = endless();
    const { url, call } = await streaming(method);
    const { response } = await subscribe(url);
    await untilPaused(state, call);
    const paused = state.yielded;
    while (state.yielded < paused + 200) await once(response, 'data');
    response.destroy();
    await state.ended.opened;
  });

  it('is dropped after the stall timeout', async () => {
    const { state, method } = endless();
    const { url } = await streaming(method, { sse: { stallTimeout: 50 } });
    await subscribe(url);
    await state.ended.opened;
    expect(state.yielded).toBeLessThan(1000);
  });

  it('does not hold up a shutdown', async () => {
    const { state, method } = endless();
    const { url, call, app } = await streaming(method);
    await subscribe(url);
    await untilPaused(state, call);
    await expect(app.close()).resolves.toBeUndefined();
    await state.ended.opened;
  });
});

describe.each([
  ['the client leaves', ({ response }) => response.destroy()],
  [
    'the app closes',
    async ({ response, app }) => {
      await Promise.all([once(response.resume(), 'end'), app.close()]);
    },
  ],
])('when %s', (_, end) => {
  async function run(body) {
    const log = [];
    const destroyed = gate();
    @RequestScope()
    class Cursor {
      note(line) {
        log.push(line);
      }
      @PreDestroy() close() {
        destroyed.open([...log]);
      }
    }
    @Controller()
    class Events {
      constructor(readonly cursor: Cursor) {}
      @Sse() async *events(@SseSignal() signal) {
        try {
          this.cursor.note('start');
          yield { data: 'first' };
          yield* body(signal);
        } finally {
          await new Promise(setImmediate);
          this.cursor.note('finally');
        }
      }
    }
    const { url, app, logs } = await serve({ controllers: [Events], providers: [Cursor] });
    const { response, until } = await subscribe(url);
    await until((text) => text.includes('first'));
    await end({ response, app });
    const seen = await destroyed.opened;
    expect(logs).toEqual([]);
    return seen;
  }

  it('a generator cleans up before its request beans are destroyed', async () => {
    expect(
      await run(async function* () {
        for (;;) yield { data: 1 };
      }),
    ).toEqual(['start', 'finally']);
  });

  it('the signal wakes a generator that waits for an emitter', async () => {
    const emitter = new EventEmitter();
    expect(await run((signal) => on(emitter, 'event', { signal }))).toEqual(['start', 'finally']);
    expect(emitter.listenerCount('event')).toBe(0);
  });

  it('the stream ends even if the generator never yields again', async () => {
    expect(
      await run(async function* () {
        yield await never;
      }),
    ).toEqual(['start']);
  });

  it('a Node stream is destroyed', async () => {
    const source = new PassThrough({ objectMode: true });
    const closed = new Promise((resolve) => source.on('close', resolve));
    const { url, app, logs } = await streaming(() => source);
    await end({ ...(await subscribe(url)), app });
    await closed;
    await app.close();
    expect(logs).toEqual([]);
  });
});

it('ends a stream whose handler returns after the client has left, or after shutdown began', async () => {
  const [proceed, returned] = [gate(), vi.fn()];
  let waiting = 0;
  const { url, app, open, call } = await streaming(async () => {
    waiting++;
    await proceed.opened;
    return { [Symbol.asyncIterator]: () => ({ next: () => never, return: returned }) };
  });
  const { socket, closed } = await open();
  socket.write(`GET / HTTP/1.1\r\nHost: ${new URL(url).host}\r\n\r\n`.repeat(2));
  const staying = call('/');
  await vi.waitUntil(() => waiting === 3, 10_000);
  socket.destroy();
  await closed;
  const closing = app.close();
  await vi.waitUntil(() => !app.fastify.server.listening, 10_000);
  proceed.open();
  await closing;
  expect((await staying).text).toBe('');
  expect(returned).toHaveBeenCalledTimes(3);
});

it('ends a stream that got its turn after waiting, with no warning of a leak', async () => {
  const warn = vi.spyOn(process, 'emitWarning');
  onTestFinished(() => warn.mockRestore());
  let signal;
  const asked = gate();
  @Controller()
  @RequestScope()
  class Events {
    @Get('slow') slow() {
      return asked.opened;
    }
    @Sse() async *events(@SseSignal() given) {
      signal = given;
      setImmediate(() => asked.open('slow'));
      yield { data: 'first' };
      await once(signal, 'abort');
    }
  }
  const { socket, until } = await (await serve({ controllers: [Events] })).open();
  socket.write(GET('/slow') + GET('/'));
  await until('first');
  socket.destroy();
  await vi.waitFor(() => expect(signal.aborted).toBe(true), 30_000);
  expect(warn).not.toHaveBeenCalled();
});

it('ends every stream that waits its turn on one connection, with no warning of a leak', async () => {
  const warn = vi.spyOn(process, 'emitWarning');
  onTestFinished(() => warn.mockRestore());
  const signals = [];
  const { open } = await streaming((signal) => {
    signals.push(signal);
    return on(new EventEmitter(), 'never', { signal });
  });
  const { socket } = await open();
  socket.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(12));
  await vi.waitFor(() => expect(signals).toHaveLength(12), 30_000);
  socket.destroy();
  await vi.waitFor(() => expect(signals.filter(({ aborted }) => !aborted)).toEqual([]), 30_000);
  expect(warn).not.toHaveBeenCalled();
});
