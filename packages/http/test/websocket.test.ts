import helmet from '@fastify/helmet';
import rateLimit from '@fastify/rate-limit';
import {
  Container,
  EventBus,
  EventsModule,
  Inject,
  Injectable,
  OnEvent,
  PostConstruct,
  PreDestroy,
  RequestScope,
  WebSocketScope,
} from 'beanwire';
import {
  APP_FILTER,
  APP_GUARD,
  APP_INTERCEPTOR,
  Body,
  Catch,
  ConflictException,
  ConnectedSocket,
  Controller,
  Get,
  HttpModule,
  MessageBody,
  OnConnect,
  OnDisconnect,
  Param,
  ParseIntPipe,
  Post,
  Query,
  REQUEST,
  ResponseSchema,
  SetMetadata,
  SubscribeMessage,
  UnauthorizedException,
  UseFilters,
  UseGuards,
  WebSocketGateway,
} from 'beanwire/http';
import { planApp } from '#http';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { connect, refusalOf } from './connect.js';
import { gate, moduleOf, problemsOf, serve } from './serve.js';

@WebSocketGateway('/echo')
class Echo {
  @SubscribeMessage('echo') echo(@MessageBody() data: unknown) {
    return data;
  }
}

describe('messages', () => {
  it('sends a result back under its event, and nothing for undefined', async () => {
    const { url } = await serve({ controllers: [Echo] });
    const client = await connect(`${url}/echo`);
    client.send('echo');
    for (const data of [null, 0, false, '', { a: ['é\n'] }])
      expect(await client.ask('echo', data)).toEqual({ event: 'echo', data });
  });

  it('handles messages in order, after the connect hook, and those sent just before a close too', async () => {
    const [connecting, slow, left] = [gate(), gate(), gate()];
    const seen = [];
    @WebSocketGateway()
    class Ordered {
      @OnConnect() async hello() {
        await connecting.opened;
        seen.push('connect');
      }
      @SubscribeMessage('slow') async slow() {
        await slow.opened;
        seen.push('slow');
      }
      @SubscribeMessage('fast') fast() {
        seen.push('fast');
      }
      @OnDisconnect() bye() {
        left.open([...seen]);
      }
    }
    const { url } = await serve({ controllers: [Ordered] });
    const client = await connect(url);
    client.send('slow');
    client.send('fast');
    client.ws.close();
    await client.closed;
    connecting.open();
    slow.open();
    expect(await left.opened).toEqual(['connect', 'slow', 'fast']);
  });

  it('answers each failure with a problem, logs only the unexpected, and stays open', async () => {
    @WebSocketGateway()
    class Failing extends Echo {
      @SubscribeMessage('order') order(
        @MessageBody(z.object({ sku: z.string(), n: z.number() })) order,
      ) {
        return order;
      }
      @SubscribeMessage('taken') taken() {
        throw new ConflictException('Taken.');
      }
      @SubscribeMessage('bug') async bug() {
        throw new Error('secret');
      }
      @SubscribeMessage('bigint') bigint() {
        return 1n;
      }
    }
    const { url, logs } = await serve({ controllers: [Failing] });
    const client = await connect(url);
    const problem = async (frame) => {
      client.ws.send(frame);
      const { event, data } = await client.next();
      expect(event).toBe('error');
      return data;
    };
    expect((await problem('{')).detail).toMatch(/^The frame is not valid JSON/);
    for (const frame of ['null', '[]', '1', '{"event":1}', ''])
      expect((await problem(frame)).status).toBe(400);
    expect((await problem(Buffer.from('{}'))).status).toBe(415);
    for (const event of ['nope', 'constructor', '__proto__'])
      expect(await problem(JSON.stringify({ event }))).toMatchObject({
        status: 404,
        detail: expect.stringContaining(event),
      });
    expect((await problem('{"event":"order","data":{}}')).errors.map(({ path }) => path)).toEqual([
      'sku',
      'n',
    ]);
    expect(await problem('{"event":"taken"}')).toMatchObject({ status: 409, detail: 'Taken.' });
    const bare = { type: 'about:blank', title: 'Internal Server Error', status: 500 };
    expect(await problem('{"event":"bug"}')).toEqual(bare);
    expect(await problem('{"event":"bigint"}')).toEqual(bare);
    expect(logs.map(({ message }) => message)).toEqual([
      'Failing.bug failed.',
      'Failing.bigint failed.',
    ]);
    expect((await client.ask('echo', 1)).data).toBe(1);
  });

  it('drops __proto__ from a frame', async () => {
    const { url } = await serve({ controllers: [Echo] });
    const client = await connect(`${url}/echo`);
    client.ws.send('\uFEFF{"event":"echo","data":{"__proto__":{"admin":true},"a":1}}');
    expect(Object.keys((await client.next()).data)).toEqual(['a']);
  });

  it('uses pipes, interceptors, response schemas and the parameters of the upgrade', async () => {
    @WebSocketGateway('/rooms/:room')
    class Rooms {
      @SubscribeMessage('say')
      @ResponseSchema(z.object({ room: z.number(), name: z.string(), n: z.number() }))
      say(
        @Param('room') room: number,
        @Query('name') name: string,
        @MessageBody('n', ParseIntPipe) n,
      ) {
        return { room, name, n, hash: 'x' };
      }
    }
    const wrap = { intercept: async ({ message }, next) => ({ [message.event]: await next() }) };
    const { url } = await serve({
      controllers: [Rooms],
      providers: [{ provide: APP_INTERCEPTOR, useValue: wrap }],
    });
    const client = await connect(`${url}/rooms/7?name=ann`);
    expect((await client.ask('say', { n: '3' })).data).toEqual({
      say: { room: 7, name: 'ann', n: 3 },
    });
  });

  it('lets a filter answer, by returning a body or through the reply', async () => {
    @Catch(RangeError)
    class Returning {
      catch() {
        return { own: true };
      }
    }
    @Catch()
    class ForRoutes {
      catch(error, { reply }) {
        reply.status(418).header('x-a', 'b').send({ said: error.message });
      }
    }
    @WebSocketGateway()
    @UseFilters(Returning)
    class Filtered {
      @SubscribeMessage('range') range() {
        throw new RangeError();
      }
      @SubscribeMessage('other') other() {
        throw new Error('other');
      }
    }
    const { url, logs } = await serve({
      controllers: [Filtered],
      providers: [{ provide: APP_FILTER, useClass: ForRoutes }],
    });
    const client = await connect(url);
    expect(await client.ask('range')).toEqual({ event: 'error', data: { own: true } });
    expect(await client.ask('other')).toEqual({ event: 'error', data: { said: 'other' } });
    expect(logs).toEqual([]);
  });

  it('broadcasts to kept sockets from an event listener', async () => {
    class Sold {}
    @WebSocketGateway()
    class Feed extends Echo {
      sockets = new Set();
      @OnConnect() join(@ConnectedSocket() socket) {
        this.sockets.add(socket);
      }
      @OnDisconnect() leave(@ConnectedSocket() socket) {
        this.sockets.delete(socket);
      }
      @OnEvent(Sold) sold() {
        for (const socket of this.sockets) socket.emit('sold', 1);
      }
    }
    const { url, app } = await serve({ imports: [EventsModule], controllers: [Feed] });
    const clients = [await connect(url), await connect(url)];
    await app.container.get(EventBus).publish(new Sold());
    for (const client of clients) expect(await client.next()).toEqual({ event: 'sold', data: 1 });
    const { sockets } = app.container.get(Feed);
    const [first] = sockets;
    clients[0].ws.close();
    await vi.waitUntil(() => sockets.size === 1, 10_000);
    expect(first.open).toBe(false);
    first.emit('late');
  });

  it('closes with a code and as much of the reason as fits, and serves nothing after', async () => {
    const left = gate();
    let served = 0;
    @WebSocketGateway()
    class Kicking {
      @SubscribeMessage('kick') kick(@ConnectedSocket() socket, @MessageBody() code) {
        served++;
        socket.close(code, 'é'.repeat(100));
      }
      @OnDisconnect() bye() {
        left.open(served);
      }
    }
    const { url, logs } = await serve({ controllers: [Kicking] });
    const client = await connect(url);
    expect((await client.ask('kick', 1006)).data.status).toBe(500);
    expect(logs[0].err.code).toBe('INVALID_CLOSE_CODE');
    client.send('kick', 4001);
    client.send('kick', 4002);
    expect(await client.closed).toEqual({ code: 4001, reason: 'é'.repeat(61) });
    expect(await left.opened).toBe(2);
  });

  it('closes a connection whose connect hook fails', async () => {
    const left = gate();
    const handle = vi.fn();
    @WebSocketGateway()
    class Unwelcoming {
      @OnConnect() async hello() {
        throw new UnauthorizedException();
      }
      @SubscribeMessage('a') a() {
        handle();
      }
      @OnDisconnect() bye() {
        left.open();
      }
    }
    const { url } = await serve({ controllers: [Unwelcoming] });
    const client = await connect(url);
    expect((await client.ask('a')).data.status).toBe(401);
    expect((await client.closed).code).toBe(1008);
    await left.opened;
    expect(handle).not.toHaveBeenCalled();
  });
});

describe('scopes', () => {
  function scoped() {
    const log = [];
    const work = gate();
    let [connections, requests] = [0, 0];
    @WebSocketScope()
    class Line {
      id = ++connections;
      user;
      @PostConstruct() async open() {
        await Promise.resolve();
      }
      @PreDestroy() end() {
        log.push(`line ${this.id}`);
      }
    }
    @RequestScope()
    class Work {
      id = ++requests;
      constructor(
        readonly line: Line,
        @Inject(REQUEST) readonly request,
      ) {}
      @PreDestroy() async end() {
        await Promise.resolve();
        log.push(`work ${this.id} of ${this.line.id}`);
      }
    }
    @Injectable()
    class Identify {
      constructor(readonly line: Line) {}
      canActivate({ request }) {
        return (this.line.user = request.query.user) !== 'nobody';
      }
    }
    @WebSocketGateway()
    @UseGuards(Identify)
    class Scoped {
      constructor(
        readonly line: Line,
        readonly work: Work,
        readonly container: Container,
      ) {}
      @SubscribeMessage('who') who() {
        return [this.line.id, this.work.id, this.line.user, this.work.request.url];
      }
      @SubscribeMessage('slow') async slow(@ConnectedSocket() socket) {
        socket.emit('started');
        await work.opened;
        log.push(`slow ${this.line.id}`);
      }
      @SubscribeMessage('later') later() {
        this.container.waitUntil(work.opened.then(() => log.push(`later ${this.line.id}`)));
        return true;
      }
      @OnDisconnect() bye() {
        log.push(`bye ${this.line.id}`);
      }
    }
    return { log, work, metadata: { controllers: [Scoped], providers: [Line, Work] } };
  }

  it('gives each socket its own WebSocket beans and each message its own request bean, all destroyed once', async () => {
    const { log, metadata } = scoped();
    const { url, app, logs } = await serve(metadata);
    const [ann, bob] = [await connect(`${url}?user=ann`), await connect(`${url}?user=bob`)];
    expect((await ann.ask('who')).data).toEqual([1, 1, 'ann', '/?user=ann']);
    expect((await bob.ask('who')).data).toEqual([2, 2, 'bob', '/?user=bob']);
    expect((await ann.ask('who')).data).toEqual([1, 3, 'ann', '/?user=ann']);
    ann.ws.terminate();
    await vi.waitUntil(() => log.includes('line 1'), 10_000);
    await app.close();
    expect(log).toEqual([
      'work 1 of 1',
      'work 2 of 2',
      'work 3 of 1',
      'bye 1',
      'line 1',
      'bye 2',
      'line 2',
    ]);
    expect(await bob.closed).toEqual({ code: 1001, reason: 'The server is shutting down.' });
    expect(logs).toEqual([]);
  });

  it.each([
    ['slow', ['slow 1', 'bye 1', 'line 1']],
    ['later', ['bye 1', 'later 1', 'line 1']],
  ])('keeps the beans of a closed connection for %s work', async (event, order) => {
    const { log, work, metadata } = scoped();
    const { url } = await serve(metadata);
    const client = await connect(url);
    await client.ask(event);
    client.ws.close();
    await client.closed;
    if (event === 'later') await vi.waitUntil(() => log.length > 0, 10_000);
    work.open();
    await vi.waitUntil(() => log.length === 3, 10_000);
    expect(log).toEqual(order);
  });

  it('destroys the WebSocket beans of a refused upgrade', async () => {
    const { log, metadata } = scoped();
    const { url } = await serve(metadata);
    expect((await refusalOf(`${url}?user=nobody`)).status).toBe(403);
    await vi.waitUntil(() => log.length > 0, 10_000);
    expect(log).toEqual(['line 1']);
  });

  it('builds a gateway in WebSocket scope for each connection', async () => {
    @WebSocketGateway()
    @WebSocketScope()
    class Counter {
      count = 0;
      @SubscribeMessage('up') up() {
        return ++this.count;
      }
    }
    const { url } = await serve({ controllers: [Counter] });
    const [a, b] = [await connect(url), await connect(url)];
    expect([(await a.ask('up')).data, (await a.ask('up')).data, (await b.ask('up')).data]).toEqual([
      1, 2, 1,
    ]);
  });
});

describe('the upgrade', () => {
  it('runs global and class guards once, and method guards at each message', async () => {
    const asked = [];
    const guard = (name) => ({
      canActivate(context) {
        asked.push(`${name} ${context.handler.name} ${context.getMetadata('role')}`);
        return context.message?.data !== 'no';
      },
    });
    @WebSocketGateway()
    @UseGuards(guard('class'))
    @SetMetadata('role', 'user')
    class Guarded {
      @SubscribeMessage('a') @UseGuards(guard('method')) @SetMetadata('role', 'admin') a() {
        return 'ok';
      }
    }
    const { url } = await serve({
      controllers: [Guarded],
      providers: [{ provide: APP_GUARD, useValue: guard('global') }],
    });
    const client = await connect(url);
    expect((await client.ask('a', 'no')).data.status).toBe(403);
    expect((await client.ask('a')).data).toBe('ok');
    expect(asked).toEqual([
      'global Guarded user',
      'class Guarded user',
      'method a admin',
      'method a admin',
    ]);
  });

  it("puts a mount's gateway under its prefix and the root's guard, and opens no async bean for the refused", async () => {
    const opened = vi.fn();
    @WebSocketScope()
    class Costly {
      @PostConstruct() async open() {
        opened();
      }
    }
    @WebSocketGateway('echo')
    class Mounted extends Echo {
      @Inject() costly: Costly;
    }
    const mounts = {
      '/admin': moduleOf({
        imports: [HttpModule.forRoot({ prefix: 'v1' })],
        controllers: [Mounted],
        providers: [Costly],
      }),
    };
    const guard = { canActivate: async ({ request }) => request.headers.authorization === 'yes' };
    const { url } = await serve(
      { providers: [{ provide: APP_GUARD, useValue: guard }] },
      { mounts },
    );
    const refusal = await refusalOf(`${url}/admin/v1/echo`);
    expect(refusal).toMatchObject({ status: 403, body: { title: 'Forbidden' } });
    expect(refusal.headers['content-type']).toContain('application/problem+json');
    expect(opened).not.toHaveBeenCalled();
    const client = await connect(`${url}/admin/v1/echo`, { headers: { authorization: 'yes' } });
    expect((await client.ask('echo', 1)).data).toBe(1);
    expect(opened).toHaveBeenCalledOnce();
    expect((await refusalOf(`${url}/echo`)).body.status).toBe(404);
  });

  it("passes plugins' hooks, whose headers are in the 101", async () => {
    const responded = gate();
    const hooks = async (fastify) => {
      fastify.addHook(
        'onSend',
        async (_, reply) => void reply.header('set-cookie', ['a=1', 'b=2']),
      );
      fastify.addHook('onResponse', async (_, reply) => responded.open(reply.statusCode));
    };
    hooks[Symbol.for('skip-override')] = true;
    const plugins = [helmet, [rateLimit, { max: 1 }], hooks];
    const { url } = await serve({
      imports: [HttpModule.forRoot({ plugins })],
      controllers: [Echo],
    });
    const client = await connect(`${url}/echo`);
    expect(client.headers).toMatchObject({
      'set-cookie': ['a=1', 'b=2'],
      'x-content-type-options': 'nosniff',
    });
    expect(await responded.opened).toBe(101);
    expect((await client.ask('echo', 1)).data).toBe(1);
    expect((await refusalOf(`${url}/echo`)).body.status).toBe(429);
  });

  it.each([false, true])(
    'connects nobody whom a guard has answered itself, with the verdict %s',
    async (verdict) => {
      const guard = { canActivate: ({ reply }) => (reply.send({ closed: 'today' }), verdict) };
      const { url } = await serve({
        controllers: [Echo],
        providers: [{ provide: APP_GUARD, useValue: guard }],
      });
      expect((await refusalOf(`${url}/echo`)).body).toEqual({ closed: 'today' });
    },
  );

  it('lets no header of a guard forge another', async () => {
    const guard = { canActivate: ({ reply }) => !!reply.header('x-name', 'a\r\nx-forged: 1') };
    const { url } = await serve({
      controllers: [Echo],
      providers: [{ provide: APP_GUARD, useValue: guard }],
    });
    const refusal = await refusalOf(`${url}/echo`);
    expect(refusal.status).toBe(500);
    expect(refusal.headers['x-forged']).toBeUndefined();
  });

  it('refuses a foreign origin', async () => {
    const { url } = await serve({ controllers: [Echo] });
    for (const origin of [
      'https://other.example',
      'null',
      'http://127.0.0.1:1',
      `${url}.other.example`,
    ])
      expect((await refusalOf(`${url}/echo`, { origin })).body.status).toBe(403);
    expect(await refusalOf(`${url}/echo`, { origin: url })).toBe('accepted');
  });

  it('accepts an origin that allowedOrigins lists', async () => {
    const imports = [HttpModule.forRoot({ allowedOrigins: ['https://app.example'] })];
    const { url } = await serve({ imports, controllers: [Echo] });
    expect(await refusalOf(`${url}/echo`, { origin: 'https://app.example' })).toBe('accepted');
    expect((await refusalOf(`${url}/echo`, { origin: 'http://app.example' })).status).toBe(403);
  });

  it('explains a plain request and a bad handshake', async () => {
    const { call, open } = await serve({ controllers: [Echo] });
    expect(await call('/echo')).toMatchObject({ status: 426, headers: { upgrade: 'websocket' } });
    const { socket, closed } = await open();
    socket.write(
      'GET /echo HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: WebSocket\r\n\r\n',
    );
    expect(await closed).toMatch(/^HTTP\/1.1 400 [^]*problem\+json[^]*Sec-WebSocket-Key/);
  });

  @Controller('echo')
  class Page {
    @Get() page() {
      return 'page';
    }
    @Post() post(@Body() body) {
      return body;
    }
  }

  it('shares a path with a GET route', async () => {
    const { url, call } = await serve({ controllers: [Echo, Page] });
    expect((await call('/echo')).body).toBe('page');
    expect((await call('/echo', { method: 'HEAD' })).status).toBe(200);
    expect((await call('/echo', { method: 'PUT' })).headers.allow).toBe('GET, HEAD, POST');
    expect((await (await connect(`${url}/echo`)).ask('echo', 1)).data).toBe(1);
  });

  it('serves a request that offers HTTP/2, body and all', async () => {
    const { open } = await serve({ controllers: [Echo, Page] });
    const { socket, until } = await open();
    const post = (body) =>
      `POST /echo HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: h2c\r\nContent-Type: text/plain\r\nContent-Length: 3\r\n\r\n${body}`;
    socket.write(post('one'));
    await until('\r\n\r\none');
    socket.write(post('two'));
    expect((await until('\r\n\r\ntwo')).match(/HTTP\/1.1 201/g)).toHaveLength(2);
  });
});

describe('planning', () => {
  it('lists a gateway among the routes', () => {
    const { routes } = planApp(moduleOf({ controllers: [Echo] }));
    expect(routes).toMatchObject([{ method: 'WS', path: '/echo', handler: 'Echo', guards: [] }]);
  });

  it('reports every mistake at once', async () => {
    @WebSocketGateway('echo')
    class Twin {
      @SubscribeMessage('a') one() {}
      @SubscribeMessage('a') two(@Body() _body) {}
      @SubscribeMessage('error') three() {}
      @OnConnect() hello(@MessageBody() _data) {}
      @Get() route() {}
    }
    @Controller()
    class Plain {
      @SubscribeMessage('a') a() {}
      @Get() b(@ConnectedSocket() _socket) {}
    }
    @WebSocketGateway('misplaced')
    class Misplaced {
      @SubscribeMessage('a') a() {}
    }
    const problems = await problemsOf({ controllers: [Echo, Twin, Plain], providers: [Misplaced] });
    expect(problems.map(({ code, message }) => `${code} ${message}`).join('\n'))
      .toMatchInlineSnapshot(`
      "WRONG_LIST AppModule, entry 1 of providers, is Misplaced, which is a controller.
      Fix: move Misplaced to controllers.
      INVALID_DECORATOR Plain (AppModule): @ConnectedSocket on b is for gateways.
      Fix: in a route, use @Body or @Req.
      INVALID_DECORATOR Plain (AppModule): a serves sockets, but its class is not a gateway.
      Fix: mark the class @WebSocketGateway(path), and list it in controllers.
      DUPLICATE_EVENT The event "a" has two handlers: Twin.one and Twin.two.
      Fix: change the event of one, or remove it.
      INVALID_DECORATOR Twin (AppModule): @Body on two is for routes.
      Fix: in a gateway, use @MessageBody or @ConnectedSocket.
      INVALID_DECORATOR Twin (AppModule): @MessageBody on hello has no message to read.
      Fix: in a hook, use @Query, @Param or @Headers.
      INVALID_DECORATOR Twin (AppModule): @SubscribeMessage on three cannot take the event "error", under which failures are sent.
      INVALID_DECORATOR Twin (AppModule): route is a route, but its class is a gateway.
      Fix: move it to a @Controller().
      DUPLICATE_ROUTE WS /echo has two handlers: Echo and Twin.
      Fix: change the path of one, or remove it."
    `);
  });
});
