import { PreDestroy, WebSocketScope } from 'beanwire';
import {
  APP_GUARD,
  ConnectedSocket,
  Controller,
  Get,
  HttpModule,
  MessageBody,
  OnConnect,
  OnDisconnect,
  SubscribeMessage,
  WebSocketGateway,
} from 'beanwire/http';
import fc from 'fast-check';
import { once } from 'node:events';
import { describe, expect, it, vi } from 'vitest';
import { connect, refusalOf } from './connect.js';
import { gate, problemsOf, serve } from './serve.js';

const UPGRADE =
  'GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n' +
  `Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: ${Buffer.alloc(16).toString('base64')}\r\n\r\n`;

async function start(options = {}, providers = []) {
  const [work, left] = [gate(), gate()];
  const count = { joined: 0, left: 0, destroyed: 0, slow: 0 };
  @WebSocketGateway()
  @WebSocketScope()
  class Gateway {
    @OnConnect() hello() {
      count.joined++;
    }
    @OnDisconnect() bye() {
      left.open(count.left++);
    }
    @PreDestroy() end() {
      count.destroyed++;
    }
    @SubscribeMessage('echo') echo(@MessageBody() data) {
      return data ?? null;
    }
    @SubscribeMessage('slow') async slow() {
      count.slow++;
      await work.opened;
    }
    @SubscribeMessage('flood') flood(@ConnectedSocket() socket) {
      for (count.sent = 0; socket.open && count.sent < 1000; count.sent++)
        socket.emit('x', 'x'.repeat(100_000));
    }
  }
  @Controller()
  class Slow {
    @Get('slow') async slow() {
      await work.opened;
    }
  }
  const served = await serve({
    imports: [HttpModule.forRoot(options)],
    controllers: [Gateway, Slow],
    providers,
  });
  return { ...served, work, left, count };
}

describe('limits', () => {
  it('refuses a large frame by its header alone', async () => {
    const { url, open } = await start({ websocket: { maxFrameSize: 100 } });
    const client = await connect(url);
    expect((await client.ask('echo', 'x'.repeat(74))).event).toBe('echo');
    client.send('echo', 'x'.repeat(75));
    expect((await client.closed).code).toBe(1009);

    const { socket, closed } = await open();
    socket.write(Buffer.concat([Buffer.from(UPGRADE), Buffer.from([0x81, 0xfe, 0xff, 0xff])]));
    expect(await closed).toMatch(/^HTTP\/1.1 101/);
  });

  it.each([{ maxWaitingMessages: 3 }, { maxBufferedBytes: 40 }])(
    'refuses a pile of messages while the handler still runs: %o',
    async (websocket) => {
      const { url, work, left, count } = await start({ websocket });
      const client = await connect(url);
      for (let sent = 0; sent < 5; sent++) client.send('slow');
      expect((await client.next()).data.status).toBe(429);
      expect((await client.closed).code).toBe(1008);
      work.open();
      await left.opened;
      expect(count.slow).toBe(1);
    },
  );

  it('takes a long burst that its handler keeps up with', async () => {
    const { url } = await start({ websocket: { maxWaitingMessages: 2 } });
    const client = await connect(url);
    for (let n = 0; n < 1000; n++) client.send('echo', n);
    for (let n = 0; n < 1000; n++) expect((await client.next()).data).toBe(n);
  });

  it('drops a client that does not read', async () => {
    const { url, left, count, logs } = await start({ websocket: { maxBufferedBytes: 200_000 } });
    const client = await connect(url);
    client.ws.pause();
    client.send('flood');
    await left.opened;
    expect(count.sent).toBeLessThan(1000);
    expect(logs).toMatchObject([{ code: 'SLOW_SOCKET' }]);
  });

  it('drops a client that answers no ping, and keeps one that does', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    try {
      const { url, app } = await start({ websocket: { pingInterval: 1000 } });
      const [alive, dead] = [await connect(url), await connect(url, { autoPong: false })];
      for (let round = 0; round < 3; round++) {
        vi.advanceTimersByTime(1000);
        await once(alive.ws, 'ping');
        // A frame is answered only after the pong before it was read.
        await alive.ask('echo');
      }
      expect((await dead.closed).code).toBe(1006);
      await app.close();
    } finally {
      vi.useRealTimers();
    }
  });

  it.each([
    { maxFrameSize: 0 },
    { maxFrameSize: 2 ** 32 },
    { maxWaitingMessages: '5' },
    { pingInterval: -1 },
    { maxPayload: 1 },
  ])('refuses the option %o', async (websocket) => {
    const [problem] = await problemsOf({ imports: [HttpModule.forRoot({ websocket })] });
    expect(problem).toMatchObject({
      code: 'INVALID_OPTIONS',
      message: expect.stringContaining(Object.keys(websocket)[0]),
    });
  });
});

describe('shutdown', () => {
  it('closes a socket at once, but destroys its beans only after its handler', async () => {
    const { url, app, work, count } = await start();
    const client = await connect(url);
    client.send('slow');
    client.send('slow');
    await vi.waitUntil(() => count.slow === 1, 10_000);
    const closing = app.close();
    expect((await client.closed).code).toBe(1001);
    expect(count.destroyed).toBe(0);
    work.open();
    await closing;
    expect(count).toEqual({ joined: 1, slow: 1, left: 1, destroyed: 1 });
  });

  it('does not wait for a client that ignores the close', async () => {
    const { open, app, count } = await start({ shutdownTimeout: 4000 });
    const { socket, until } = await open();
    socket.write(UPGRADE);
    await until('101');
    await app.close();
    expect(count).toMatchObject({ left: 1, destroyed: 1 });
  });

  it('names a handler that never ends, and still destroys its beans', async () => {
    const { url, app, count } = await start({ shutdownTimeout: 300 });
    (await connect(url)).send('slow');
    await vi.waitUntil(() => count.slow === 1, 10_000);
    const error = await app.close().catch((failure) => failure);
    expect(error.errors.map(({ message }) => message).join()).toContain('Gateway.slow');
    expect(count.destroyed).toBe(1);
  });

  it('refuses an upgrade whose guard outlasts its start', async () => {
    const [asked, verdict] = [gate(), gate()];
    const guard = { canActivate: () => (asked.open(), verdict.opened) };
    const { url, app, count } = await start({}, [{ provide: APP_GUARD, useValue: guard }]);
    const refusal = refusalOf(url);
    await asked.opened;
    const closing = app.close();
    await vi.waitUntil(() => !app.fastify.server.listening, 10_000);
    verdict.open(true);
    expect((await refusal).body.status).toBe(503);
    await closing;
    expect(count.joined).toBe(0);
  });
});

describe('an unruly client', () => {
  it.each(['end', 'resetAndDestroy'])(
    'that leaves during the guards, by %s, is never connected',
    async (leave) => {
      const [asked, verdict, gone] = [gate(), gate(), gate()];
      const guard = {
        canActivate: ({ request }) => (
          asked.open(request.raw.socket.on('close', gone.open)),
          verdict.opened
        ),
      };
      const { open, app, count, logs } = await start({}, [{ provide: APP_GUARD, useValue: guard }]);
      const { socket } = await open();
      socket.write(UPGRADE);
      await asked.opened;
      socket[leave]();
      await gone.opened;
      verdict.open(true);
      await new Promise(setImmediate);
      await app.close();
      expect([count.joined, logs]).toEqual([0, []]);
    },
  );

  it('that pipelines an upgrade behind a running request is dropped', async () => {
    const { url, open, work } = await start();
    const { socket, closed } = await open();
    socket.write(`GET /slow HTTP/1.1\r\nHost: a\r\n\r\n${UPGRADE}`);
    expect(await closed).toBe('');
    work.open();
    expect((await (await connect(url)).ask('echo', 1)).data).toBe(1);
  });

  it('gets exactly one answer to any frame: a result, or a problem that is its own fault', async () => {
    const { url, logs } = await start();
    const client = await connect(url);
    const event = fc.oneof(
      fc.constantFrom('echo', 'error', '__proto__', 'toString'),
      fc.jsonValue(),
    );
    const whole = fc
      .record({ event, data: fc.jsonValue() }, { requiredKeys: [] })
      .map((frame) => JSON.stringify(frame));
    const damaged = fc
      .tuple(whole, fc.nat(40), fc.string({ maxLength: 2 }))
      .map(([text, at, noise]) => text.slice(0, at) + noise + text.slice(at + 1));
    const frames = fc.oneof(
      whole,
      damaged,
      fc.json(),
      fc.string({ unit: 'binary' }),
      fc.uint8Array(),
    );
    const deep = `{"event":"constructor","data":${'['.repeat(100_000)}${']'.repeat(100_000)}}`;
    const statuses = new Set();
    for (const frame of [deep, ...fc.sample(frames, { seed: 9, numRuns: 1000 })]) {
      client.ws.send(frame);
      const answer = await client.next();
      statuses.add(answer.event === 'echo' ? 200 : answer.data.status);
    }
    expect(statuses).toEqual(new Set([200, 400, 404, 415]));
    expect((await client.ask('echo', 'last')).data).toBe('last');
    expect(logs).toEqual([]);
  });

  it('that sends any bytes at all leaves nothing behind', async () => {
    const { open, app, count, logs } = await start();
    const masked = fc
      .tuple(
        fc.constantFrom(0x81, 0x82, 0x01, 0x80, 0x88, 0x89, 0xf1),
        fc.uint8Array({ maxLength: 20 }),
      )
      .map(([first, body]) => Buffer.from([first, 0x80 + body.length, 0, 0, 0, 0, ...body]));
    for (const chunks of fc.sample(fc.array(fc.oneof(masked, masked, fc.uint8Array())), {
      seed: 9,
      numRuns: 100,
    })) {
      const { socket, until, closed } = await open();
      socket.write(UPGRADE);
      await until('101');
      socket.end(Buffer.concat(chunks));
      await closed;
    }
    await app.close();
    expect(count).toMatchObject({ joined: 100, left: 100, destroyed: 100 });
    expect(logs).toEqual([]);
  });
});
