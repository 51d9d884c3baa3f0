import { PreDestroy, RequestScope } from 'beanwire';
import {
  Controller,
  Get,
  NotFoundException,
  Query,
  StreamableFile,
  UseInterceptors,
} from 'beanwire/http';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { get } from 'node:http';
import { Readable } from 'node:stream';
import { describe, expect, it, vi } from 'vitest';
import { gate, serve } from './serve.js';

/** Serves what `make` returns at `/`. It gets a proxy of a request bean, whose end is in `events`. */
async function serving(make, ...interceptors) {
  const events = [];
  const ended = gate();
  @RequestScope()
  class Trail {
    name = '';
    note(event) {
      events.push(event);
    }
    @PreDestroy() end() {
      events.push('scope ended');
      ended.open();
    }
  }
  @Controller()
  class Files {
    constructor(private readonly trail: Trail) {}
    @Get()
    @UseInterceptors(...interceptors)
    get(@Query('name') name: string) {
      this.trail.name = name;
      return make(this.trail);
    }
  }
  return {
    ...(await serve({ controllers: [Files], providers: [Trail] })),
    events,
    ended: ended.opened,
  };
}

async function* chunks(...values) {
  for (const value of values) {
    if (value instanceof Error) throw value;
    yield await (typeof value === 'function' ? value() : value);
  }
}

const start = async (url) =>
  (
    await once(
      get(url).on('error', () => {}),
      'response',
    )
  )[0];

describe('StreamableFile', () => {
  it.each([
    ['a Buffer', () => Buffer.from('a,é')],
    ['a Uint8Array', () => new TextEncoder().encode('a,é')],
    ['a Node stream', () => Readable.from(['a,', '', 'é'])],
    ['a web stream', () => new Blob(['a,é']).stream()],
    ['a generator', () => chunks('a,', Buffer.from('é'))],
  ])(
    'sends %s with its type, length and name, and the same headers to HEAD',
    async (_, content) => {
      const options = { type: 'text/csv', length: 4, filename: 'a b.csv' };
      const { call } = await serving(() => new StreamableFile(content(), options));
      const headers = {
        'content-type': 'text/csv',
        'content-length': '4',
        'content-disposition': 'attachment; filename="a b.csv"',
      };
      expect(await call('/')).toMatchObject({ status: 200, headers, text: 'a,é' });
      expect(await call('/', { method: 'HEAD' })).toMatchObject({ status: 200, headers, text: '' });
    },
  );

  it.each([
    [
      "résumé (1)'.pdf",
      `filename="r_sum_ (1)'.pdf"; filename*=UTF-8''r%C3%A9sum%C3%A9%20%281%29%27.pdf`,
    ],
    ['a"; b="%41', `filename="a_; b=__41"; filename*=UTF-8''a%22%3B%20b%3D%22%2541`],
    ['a\r\nSet-Cookie: b', 'filename="a__Set-Cookie: b"'],
    ['../..\\a\u202Etxt.exe', 'filename=".._.._a_txt.exe"'],
    ['\uD800😀', `filename="__"; filename*=UTF-8''%EF%BF%BD%F0%9F%98%80`],
  ])('keeps the name %j as text', async (filename, expected) => {
    const { call } = await serving(
      () => new StreamableFile(Buffer.alloc(0), { filename, disposition: 'inline' }),
    );
    expect((await call('/')).headers).toMatchObject({
      'content-disposition': `inline; ${expected}`,
      'content-type': 'application/octet-stream',
    });
  });

  it('says what is wrong with its arguments', () => {
    expect(() => new StreamableFile('a.txt' as never)).toThrow('createReadStream(path)');
    const stream = Readable.from([]);
    expect(() => new StreamableFile(stream, { fileName: 'a' } as never)).toThrow(
      /"fileName".*filename/,
    );
    expect(stream.destroyed).toBe(true);
  });
});

describe('a stream', () => {
  it("runs in its own request's scope, also behind another on one connection", async () => {
    const { open, events } = await serving(async (trail) => {
      let count = 0;
      return new Readable({
        read() {
          this.push(count++ < 20 ? `<${trail.name}>`.padEnd(100_000) : null);
        },
      });
    });
    const { socket, closed } = await open();
    socket.write(
      'GET /?name=a HTTP/1.1\r\nHost: x\r\n\r\nGET /?name=b HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n',
    );
    expect((await closed).match(/(?<=<)\w(?=>)/g).join('')).toBe('a'.repeat(20) + 'b'.repeat(20));
    await vi.waitFor(() => expect(events).toEqual(['scope ended', 'scope ended']));
  });

  it('waits for a slow reader, and cleans up in its scope when that leaves', async () => {
    let made = 0;
    const { url, events, ended, logs, call } = await serving((trail) => {
      async function* endless() {
        try {
          for (;;) yield Buffer.alloc(2 ** 20, made++);
        } finally {
          await new Promise(setImmediate);
          trail.note('cleaned up');
        }
      }
      return new StreamableFile(endless());
    });
    const response = await start(url);
    for (let before = -1; before !== made && made < 64;) {
      before = made;
      await call('/elsewhere');
    }
    expect(made).toBeLessThan(64);
    expect(events).toEqual([]);
    response.destroy();
    await ended;
    expect([events, logs]).toEqual([['cleaned up', 'scope ended'], []]);
  });

  it('is closed unread by HEAD', async () => {
    const read = vi.fn();
    const stream = new Readable({ read });
    const { call, ended } = await serving(() => new StreamableFile(stream));
    expect((await call('/', { method: 'HEAD' })).status).toBe(200);
    await ended;
    expect([stream.destroyed, read.mock.calls]).toEqual([true, []]);
  });

  it.each([
    [
      'throws',
      async (_, next) => {
        await next();
        throw new NotFoundException();
      },
    ],
    ['answers in its place', async (_, next) => (await next(), 'other')],
  ])('is closed if an interceptor %s', async (_, intercept) => {
    let file;
    const { call, ended } = await serving(
      () => new StreamableFile((file = createReadStream(import.meta.filename))),
      { intercept },
    );
    await call('/');
    await ended;
    expect(file.closed).toBe(true);
  });

  it('is closed if the client left before the handler returned it', async () => {
    const [entered, left] = [gate(), gate()];
    const stream = new Readable({ read() {} });
    const { app, open, ended } = await serving(
      async () => (entered.open(), await left.opened, stream),
    );
    app.fastify.server.on('connection', (socket) => socket.on('close', left.open));
    const { socket } = await open();
    socket.write('GET / HTTP/1.1\r\nHost: x\r\n\r\n');
    await entered.opened;
    socket.destroy();
    await ended;
    expect(stream.destroyed).toBe(true);
  });

  it.each([
    ['a missing file', () => createReadStream('/no/such/file'), 500],
    ['an exception', () => chunks(new NotFoundException()), 404],
    ['an object for a chunk', () => chunks({}), 500],
    ['more than its length', () => chunks('1234', '5'), 500],
  ])('that fails at once, with %s, gets a problem document', async (_, content, status) => {
    const { call } = await serving(
      () => new StreamableFile(content(), { length: 4, filename: 'a', type: 'text/csv' }),
    );
    const { body, headers } = await call('/');
    expect(body).toEqual({ type: 'about:blank', title: expect.any(String), status });
    expect(headers).not.toHaveProperty('content-disposition');
  });

  it.each([
    ['an error', [new Error('Disk gone')], undefined, 'Disk gone'],
    ['too few bytes', [], 9, 'after 3 of its declared 9'],
    ['too many bytes', ['d', 'e'], 4, 'longer than its declared 4'],
  ])(
    'that fails halfway, with %s, is logged and never looks whole',
    async (_, rest, length, cause) => {
      const begun = gate();
      const { url, logs, ended } = await serving(
        () =>
          new StreamableFile(
            chunks('abc', () => begun.opened.then(() => ''), ...rest),
            { length },
          ),
      );
      const response = await fetch(url);
      begun.open();
      await expect(response.text()).rejects.toThrow('terminated');
      await ended;
      expect(logs.map(({ err }) => err.message)).toEqual([expect.stringContaining(cause)]);
    },
  );
});
