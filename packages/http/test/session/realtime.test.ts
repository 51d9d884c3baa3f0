import { Inject, Injectable, PreDestroy, WebSocketScope } from 'beanwire';
import {
  ConnectedSocket,
  Controller,
  OnDisconnect,
  redisSessionStore,
  Session,
  Sse,
  SubscribeMessage,
  UseGuards,
  WebSocketGateway,
} from 'beanwire/http';
import { once } from 'node:events';
import { get } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connect } from '../connect.js';
import { gate } from '../serve.js';
import { hasRedis, startRedis } from './redis-server.js';
import { serveShop } from './shop.js';

async function serveLive(session) {
  const [left, destroyed, proceed] = [gate(), gate(), gate()];
  const shop = await serveShop({ session }, (Cart) => {
    @WebSocketScope()
    class Line {
      @Inject(Cart) cart;
      @PreDestroy() async end() {
        await Promise.resolve();
        destroyed.open(this.cart.count);
      }
    }
    @Injectable()
    class Touch {
      @Inject(Cart) cart;
      canActivate() {
        return ++this.cart.count > 0;
      }
    }
    @WebSocketGateway('cart/live')
    class Live {
      @Inject(Cart) cart;
      @Inject() line: Line;
      @Inject() session: Session;
      @SubscribeMessage('add') add() {
        return ++this.cart.count;
      }
      @SubscribeMessage('line') viaLine() {
        return this.line.cart.count;
      }
      @SubscribeMessage('slow') async slow(@ConnectedSocket() socket) {
        const { count } = this.cart;
        socket.emit('started');
        await proceed.opened;
        return count;
      }
      @SubscribeMessage('sign-out') async signOut() {
        await this.session.invalidate();
        return 'bye';
      }
      @OnDisconnect() bye() {
        left.open();
      }
    }
    @WebSocketGateway('guarded')
    @UseGuards(Touch)
    class Guarded {}
    @WebSocketGateway('public')
    class Public {
      @SubscribeMessage('ping') ping() {
        return 'pong';
      }
    }
    @Controller()
    class Stream {
      @Inject(Cart) cart;
      @Sse('events') async *events() {
        yield { data: this.cart.count };
        await new Promise(() => {});
      }
    }
    return { controllers: [Live, Guarded, Public, Stream], providers: [Line] };
  });
  const join = (cookie, path = 'cart/live') =>
    connect(`${shop.url}/${path}`, { headers: cookie ? { cookie } : {} });
  return { ...shop, join, left, destroyed, proceed };
}

const inRedis = async (redis) => ({ store: redisSessionStore({ client: await redis.connect() }) });

describe.each(hasRedis ? ['memory', 'Redis'] : ['memory'])('with sessions in %s', (store) => {
  const start = async () => serveLive(store === 'Redis' ? await inRedis(await startRedis()) : {});

  it('a connection sees its HTTP session, as it is at each message, to its very end', async () => {
    const { begin, send, join, destroyed, logs } = await start();
    const [cookie, other] = [await begin(), await begin()];
    const client = await join(cookie);
    expect((await client.ask('add')).data).toBe(2);
    expect((await client.ask('line')).data).toBe(2);
    expect((await send('POST /cart', cookie)).body.count).toBe(3);
    expect((await client.ask('line')).data).toBe(3);
    expect((await (await join(other)).ask('add')).data).toBe(2);
    client.ws.close();
    expect(await destroyed.opened).toBe(3);
    expect(logs).toEqual([]);
  });

  it('no write is lost between sockets and requests', async () => {
    const { begin, send, join } = await start();
    const cookie = await begin();
    const clients = [await join(cookie), await join(cookie)];
    const round = () => [...clients.map((client) => client.ask('add')), send('POST /cart', cookie)];
    await Promise.all(Array.from({ length: 5 }, round).flat());
    expect((await send('GET /cart', cookie)).body.count).toBe(16);
  });

  it.each(['sign-out', 'sign-in'])('a %s closes the sockets of the old id', async (action) => {
    const { begin, send, join, left } = await start();
    const cookie = await begin();
    const [client, bystander] = [await join(cookie), await join(cookie, 'public')];
    await send(`POST /${action}`, cookie);
    expect(await client.closed).toEqual({ code: 1008, reason: 'The session has ended.' });
    await left.opened;
    expect((await bystander.ask('ping')).data).toBe('pong');
  });

  it('a message that signs out is answered, and those behind it are not served', async () => {
    const { begin, join, proceed, events, app } = await start();
    const client = await join(await begin());
    await client.ask('slow');
    client.send('sign-out');
    client.send('add');
    const received = [];
    client.ws.on('message', (frame) => received.push(JSON.parse(frame).event));
    proceed.open();
    expect((await client.closed).code).toBe(1008);
    expect(received).toEqual(['slow', 'sign-out']);
    await app.close();
    expect(events).toEqual(['begun', 'ended with 1']);
  });

  it('a session that a guard starts has its cookie in the 101', async () => {
    const { send, join, logs } = await start();
    const { headers } = await join(undefined, 'guarded');
    expect(headers['set-cookie']).toHaveLength(1);
    expect((await send('GET /cart', headers['set-cookie'][0].split(';')[0])).body.count).toBe(1);
    expect(logs).toEqual([]);
  });

  it('a connection with no session gets one of its own, which ends with it', async () => {
    const { join, app, events } = await start();
    const client = await join('sid=unknown');
    expect(client.headers['set-cookie']).toBeUndefined();
    expect([(await client.ask('add')).data, (await client.ask('add')).data]).toEqual([1, 2]);
    await app.close();
    expect(events).toEqual(['begun', 'ended with 2']);
  });

  it('shutdown lets a WebSocket bean use its session', async () => {
    const { begin, join, app, destroyed, logs } = await start();
    await (await join(await begin())).ask('line');
    await app.close();
    expect([await destroyed.opened, logs]).toEqual([1, []]);
  });

  it('an open event stream reads its session, and does not lock it', async () => {
    const { url, begin, send } = await start();
    const cookie = await begin();
    const request = get(`${url}/events`, { agent: false, headers: { cookie } });
    onTestFinished(() => void request.destroy());
    const [response] = await once(request, 'response');
    let text = '';
    response.on('data', (chunk) => (text += chunk)).on('error', () => {});
    while (!text.includes('data: 1\n')) await once(response, 'data');
    expect((await send('POST /cart', cookie)).body.count).toBe(2);
    expect((await send('POST /sign-out', cookie)).status).toBe(201);
  });
});

describe.skipIf(!hasRedis)('with Redis', () => {
  it('a sign-out in another process ends the service of a socket', async () => {
    const redis = await startRedis();
    const [one, other] = [
      await serveLive(await inRedis(redis)),
      await serveLive(await inRedis(redis)),
    ];
    const cookie = await one.begin();
    const [talking, idle] = [await one.join(cookie), await one.join(cookie)];
    await talking.ask('add');
    expect((await other.send('GET /cart', cookie)).body.count).toBe(2);
    await other.send('POST /sign-out', cookie);
    const received = [];
    talking.ws.on('message', (frame) => received.push(JSON.parse(frame).event));
    talking.send('add');
    expect([(await talking.closed).code, (await idle.closed).code]).toEqual([1008, 1008]);
    expect(received).not.toContain('add');
  });

  it('an outage is a 503 for each message, and the socket outlives it', async () => {
    const redis = await startRedis();
    const { begin, join } = await serveLive({ ...(await inRedis(redis)), lockTimeout: 1000 });
    const client = await join(await begin());
    await redis.stop();
    expect(await client.ask('add')).toMatchObject({ event: 'error', data: { status: 503 } });
    await redis.start();
    let answer;
    do answer = await client.ask('add');
    while (answer.data.status === 503);
    expect(answer).toEqual({ event: 'add', data: 2 });
  });
});
