import { Injectable, PreDestroy, RequestScope } from 'beanwire';
import { Body, Controller, createApp, Get, HttpModule, Post } from 'beanwire/http';
import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gate, GET, moduleOf, serve } from './serve.js';

function slowShop(options = {}) {
  const [entered, resume, events] = [gate(), gate(), []];
  @Injectable()
  class Database {
    @PreDestroy() close() {
      events.push('database');
    }
  }
  @RequestScope()
  class Trail {
    touch() {}
    @PreDestroy() flush() {
      events.push('trail');
    }
  }
  @Controller()
  class Routes {
    constructor(
      private trail: Trail,
      readonly database: Database,
    ) {}
    @Get('slow') async slow() {
      this.trail.touch();
      entered.open();
      await resume.opened;
      events.push('handler');
      return 'done';
    }
    @Get('quick') quick() {
      return 'quick';
    }
    @Post('echo') echo(@Body() body) {
      return body;
    }
    @Get('large') large() {
      entered.open();
      return Buffer.alloc(30_000_000, 'a');
    }
  }
  const metadata = {
    imports: [HttpModule.forRoot(options)],
    controllers: [Routes],
    providers: [Database, Trail],
  };
  return { entered, resume, events, metadata };
}

describe('closing an app', () => {
  it('stops accepting, drops idle sockets, finishes requests, then destroys beans', async () => {
    const { entered, resume, events, metadata } = slowShop();
    const { app, call, open } = await serve(metadata);
    const [idle, silent, busy] = [await open(), await open(), await open()];
    idle.socket.write(GET('/quick'));
    await idle.until('quick');
    busy.socket.write(GET('/slow'));
    await entered.opened;

    const closing = app.close();
    await Promise.all([idle.closed, silent.closed]);
    await expect(call('/quick')).rejects.toThrow('fetch failed');
    expect(events).toEqual([]);
    resume.open();
    expect(await busy.closed).toMatch(/done$/);
    await closing;
    expect(events).toEqual(['handler', 'trail', 'database']);
  });

  it('serves a request whose body is still arriving', async () => {
    const { app, open } = await serve(slowShop().metadata);
    const client = await open();
    client.socket.write(
      'POST /echo HTTP/1.1\r\nHost: a\r\nContent-Type: text/plain\r\nContent-Length: 4\r\n\r\nsl',
    );
    await once(app.fastify.server, 'request');
    const closing = app.close();
    await vi.waitFor(() => expect(app.fastify.server.listening).toBe(false));
    client.socket.write('ow');
    expect(await client.closed).toMatch(/^HTTP\/1.1 201[^]*slow$/);
    await closing;
  });

  it('lets a slow reader have all of a response that has ended', async () => {
    const { entered, metadata } = slowShop();
    const { app, open } = await serve(metadata);
    const client = await open();
    client.socket.pause().write(GET('/large'));
    await entered.opened;
    const closing = app.close();
    await vi.waitFor(() => expect(app.fastify.server.listening).toBe(false));
    client.socket.resume();
    expect((await client.closed).split('\r\n\r\n')[1].length).toBe(30_000_000);
    await closing;
  });

  it('waits for a handler whose client has left', async () => {
    const { entered, resume, events, metadata } = slowShop();
    const { app, open } = await serve(metadata);
    const client = await open();
    client.socket.write(GET('/slow'));
    await entered.opened;
    client.socket.destroy();
    app.fastify.server.on('close', () => setImmediate(() => resume.open()));
    await app.close();
    expect(events).toEqual(['handler', 'trail', 'database']);
  });

  it('cuts off a stuck handler at the timeout, and names it', async () => {
    const { entered, events, metadata } = slowShop({ shutdownTimeout: 30 });
    const { app, open } = await serve(metadata);
    const client = await open();
    client.socket.write(GET('/slow'));
    await entered.opened;
    await expect(app.close()).rejects.toThrow('GET /slow (Routes.slow)');
    expect(await client.closed).toBe('');
    expect(events).toEqual(['trail', 'database']);
  });

  it("names a plugin's hook, or a connection, that outlasts the timeout", async () => {
    const stuck = async (fastify) => fastify.addHook('onClose', () => new Promise(() => {}));
    const first = await serve(slowShop({ shutdownTimeout: 30, plugins: [stuck] }).metadata);
    await expect(first.app.close()).rejects.toThrow('onClose hook');

    const { entered, metadata } = slowShop({ shutdownTimeout: 30 });
    const { app, open } = await serve(metadata);
    (await open()).socket.pause().write(GET('/large'));
    await entered.opened;
    await expect(app.close()).rejects.toThrow('A connection that was sending');
  });

  it('removes its signal handlers, and installs none if told not to', async () => {
    const before = process.listenerCount('SIGTERM');
    await serve({ imports: [HttpModule.forRoot({ shutdownSignals: [] })] });
    expect(process.listenerCount('SIGTERM')).toBe(before);
    const { app } = await serve({});
    expect(process.listenerCount('SIGTERM')).toBe(before + 1);
    await app.container.close();
    expect([process.listenerCount('SIGTERM'), app.fastify.server.listening]).toEqual([
      before,
      false,
    ]);
    await expect(app.listen()).rejects.toMatchObject({ code: 'CONTAINER_CLOSED' });
  });
});

describe('listening', () => {
  it('is on loopback by default, and only once', async () => {
    const { app, url } = await serve({});
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    await expect(app.listen()).rejects.toMatchObject({ code: 'LISTEN_FAILED' });
    expect(app.fastify.server.listening).toBe(true);
  });

  it.each([
    [
      'in use',
      (taken) => taken,
      { code: 'LISTEN_FAILED', message: /127\.0\.0\.1:\d+.*already in use/ },
    ],
    ['that is no number', () => Number.NaN, { code: 'INVALID_OPTIONS', message: /port/ }],
  ])('on a port %s rejects, after destroying what was built', async (_, choose, expected) => {
    const { url } = await serve({});
    const { events, metadata } = slowShop();
    const app = await createApp(moduleOf(metadata), { logger: false });
    const error = await app.listen({ port: choose(new URL(url).port) }).catch((failure) => failure);
    expect([error.code, events]).toEqual([expected.code, ['database']]);
    expect(error.message).toMatch(expected.message);
  });
});

it('ends an idle HTTP/2 connection, and lets a busy one finish', async () => {
  const { metadata, entered, resume } = slowShop({
    fastify: { http2: true },
    shutdownTimeout: 5000,
  });
  const { app, url } = await serve(metadata);
  const [idle, busy] = [connectHttp2(url), connectHttp2(url)];
  onTestFinished(() => [idle, busy].forEach((session) => session.destroy()));
  const ask = async (session, path) =>
    (await session.request({ ':path': path }).toArray()).join('');
  await ask(idle, '/quick');
  const slow = ask(busy, '/slow');
  await entered.opened;
  const closing = app.close();
  await once(idle, 'close');
  resume.open();
  expect(await slow).toBe('done');
  await expect(closing).resolves.toBeUndefined();
});
