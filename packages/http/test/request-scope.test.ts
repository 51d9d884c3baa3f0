import {
  ClsModule,
  Container,
  Inject,
  Injectable,
  PreDestroy,
  RequestScope,
  Scope,
} from 'beanwire';
import { Body, Controller, Get, HttpModule, Param, Post, REPLY, REQUEST } from 'beanwire/http';
import { createNamespace } from 'cls-hooked';
import { once } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it, vi } from 'vitest';
import { gate, serve } from './serve.js';

const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });
const shared = (plugin) => Object.assign(plugin, { [Symbol.for('skip-override')]: true });

function shop() {
  const state = {
    singletons: 0,
    made: 0,
    destroyed: [] as string[],
    refs: [],
    pause: async (_id) => {},
  };

  @RequestScope()
  class Trail {
    lines = [];
    constructor() {
      state.made++;
      state.refs.push(new WeakRef(this));
    }
    @PreDestroy() flush() {
      state.destroyed.push(this.lines.join());
    }
  }

  @Injectable()
  class Work {
    constructor(private trail: Trail) {
      state.singletons++;
    }
    async run(id) {
      this.trail.lines.push(id);
      await state.pause(id);
      this.trail.lines.push(id);
      if (id === 'throw') throw new Error('no');
      return this.trail.lines.join();
    }
  }

  @Controller()
  class Routes {
    constructor(private work: Work) {}
    @Get(':id') get(@Param('id') id: string) {
      return this.work.run(id);
    }
    @Post() post(@Body('id') id: string) {
      return this.work.run(id);
    }
  }
  return { state, Trail, metadata: { controllers: [Routes], providers: [Trail, Work] } };
}

const GET = (id) => `GET /${id} HTTP/1.1\r\nHost: a\r\n\r\n`;
const POST = (id) =>
  `POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: ${id.length + 9}\r\n\r\n{"id":"${id}"}`;

/** Ends a connection, and waits until the server has seen that. */
async function abort(accepted, client) {
  const [serverSide] = await accepted;
  const closed = new Promise((resolve) => serverSide.on('close', resolve));
  client.socket.destroy();
  await closed;
  await turn();
}

describe('the request scope', () => {
  it('gives each of 1,000 overlapping requests its own bean, and destroys each once', async () => {
    const { state, metadata } = shop();
    const all = gate();
    state.pause = () => (state.made === 1000 && all.open(), all.opened);
    const { open } = await serve(metadata);
    const ids = Array.from({ length: 1000 }, (_, index) => `r${index}`);
    const clients = [];
    for (const [index, id] of ids.entries()) {
      clients.push(await open());
      clients[index].socket.write(index % 2 ? GET(id) : POST(id));
    }
    const answers = await Promise.all(clients.map((client) => client.until(',r')));
    const expected = ids.map((id) => `${id},${id}`);
    expect(answers.map((answer) => answer.split('\r\n\r\n')[1])).toEqual(expected);
    await eventually(() => expect(state.destroyed.toSorted()).toEqual(expected.toSorted()));
    expect(state.singletons).toBe(1);
  });

  it('destroys the bean of a handler that throws', async () => {
    const { state, metadata } = shop();
    const { call } = await serve(metadata);
    expect((await call('/throw')).status).toBe(500);
    await eventually(() => expect(state.destroyed).toEqual(['throw,throw']));
  });

  it.each([
    ['GET', GET('a')],
    ['POST', POST('a')],
    ['pipelined pair', GET('a') + GET('a')],
  ])('keeps the bean of an aborted %s until the handler settles', async (name, text) => {
    const { state, metadata } = shop();
    const count = name === 'pipelined pair' ? 2 : 1;
    const resume = gate();
    state.pause = () => resume.opened;
    const { app, open, logs } = await serve(metadata);
    const accepted = once(app.getHttpServer(), 'connection');
    const client = await open();
    client.socket.write(text);
    await eventually(() => expect(state.made).toBe(count));
    await abort(accepted, client);
    expect(state.destroyed).toEqual([]);
    resume.open();
    await eventually(() => expect(state.destroyed).toEqual(Array(count).fill('a,a')));
    expect(logs).toEqual([]);
  });

  it.each([
    ['goes on to the handler', GET('a'), 'hook,hook,a,a'],
    ['never gets its body', POST('a').slice(0, -3), 'hook,hook'],
    ['answers itself', GET('refused'), 'hook,hook'],
  ])('keeps the bean for a hook whose client left, and that %s', async (_, text, lines) => {
    const { state, Trail, metadata } = shop();
    const resume = gate();
    const useFactory = (trail) => ({
      plugins: [
        shared(async (fastify) =>
          fastify.addHook('onRequest', async (request, reply) => {
            trail.lines.push('hook');
            await resume.opened;
            trail.lines.push('hook');
            if (request.url === '/refused') reply.code(401).send();
          }),
        ),
      ],
    });
    const trails = { module: class Trails {}, providers: [Trail], exports: [Trail], global: true };
    const { app, open, logs } = await serve({
      controllers: metadata.controllers,
      providers: metadata.providers.slice(1),
      imports: [trails, HttpModule.forRootAsync({ inject: [Trail], useFactory })],
    });
    const accepted = once(app.getHttpServer(), 'connection');
    const client = await open();
    client.socket.write(text);
    await eventually(() => expect(state.made).toBe(1));
    await abort(accepted, client);
    resume.open();
    await eventually(() => expect(state.destroyed).toEqual([lines]));
    expect(logs).toEqual([]);
  });

  it('carries nothing over on a keep-alive socket, and survives a slow body', async () => {
    const { metadata } = shop();
    const client = await (await serve(metadata)).open();
    client.socket.setNoDelay().write(GET('one'));
    await client.until('\r\n\r\none,one');
    for (const character of POST('two')) {
      client.socket.write(character);
      await turn();
    }
    expect(await client.until('two')).toMatch(/\r\n\r\ntwo,two$/);
  });

  it('lets the beans of finished requests be collected while their socket stays open', async () => {
    setFlagsFromString('--expose-gc');
    const { state, metadata } = shop();
    const client = await (await serve(metadata)).open();
    for (const id of ['first', 'second']) {
      client.socket.write(POST(id));
      await client.until(`${id},${id}`);
    }
    await eventually(() => {
      runInNewContext('gc')();
      expect(state.refs.map((ref) => ref.deref())).toEqual([undefined, undefined]);
    });
    expect(client.socket.destroyed).toBe(false);
  });

  it('is entered again after a hook that calls back from outside it', async () => {
    const { metadata } = shop();
    const waiting = [];
    const pool = shared(async (fastify) =>
      fastify.addHook('preHandler', (_request, _reply, done) => {
        if (waiting.push(done) === 2) waiting.forEach((call) => call());
      }),
    );
    const { call } = await serve({
      ...metadata,
      imports: [HttpModule.forRoot({ plugins: [pool] })],
    });
    const answers = await Promise.all([call('/a'), call('/b')]);
    expect(answers.map(({ text }) => text)).toEqual(['a,a', 'b,b']);
  });

  it('lasts for work passed to waitUntil', async () => {
    const { state, Trail } = shop();
    const resume = gate();
    @Controller()
    class Routes {
      constructor(
        private container: Container,
        @Inject(Trail) private trail,
      ) {}
      @Get() get() {
        this.container.waitUntil(resume.opened.then(() => this.trail.lines.push('late')));
        return 'early';
      }
    }
    const { call } = await serve({ controllers: [Routes], providers: [Trail] });
    expect((await call('/')).text).toBe('early');
    resume.open();
    await eventually(() => expect(state.destroyed).toEqual(['late']));
  });

  it('gives singletons the current REQUEST and REPLY', async () => {
    @Controller()
    class Routes {
      constructor(
        @Inject(REQUEST) private request,
        @Inject(REPLY) private reply,
      ) {}
      @Get('header') header() {
        this.reply.header('x-url', this.request.url);
        return 'ok';
      }
      @Get('send') send() {
        return this.reply.code(202).send('sent');
      }
    }
    const slow = shared(async (fastify) => fastify.addHook('onSend', () => turn().then(() => {})));
    const { call, logs } = await serve({
      controllers: [Routes],
      imports: [HttpModule.forRoot({ plugins: [slow] })],
    });
    expect((await call('/header?a')).headers['x-url']).toBe('/header?a');
    expect(await call('/send')).toMatchObject({ status: 202, text: 'sent' });
    expect(logs).toEqual([]);
  });

  it('runs inside a cls-hooked namespace, across body parsing', async () => {
    const namespace = createNamespace('requests');
    const mark = shared(async (fastify) =>
      fastify.addHook('onRequest', async (request) => void namespace.set('url', request.url)),
    );
    @Controller()
    class Routes {
      @Post() async post() {
        await turn();
        return namespace.get('url');
      }
    }
    const { post } = await serve({
      controllers: [Routes],
      imports: [ClsModule.forRoot({ namespace }), HttpModule.forRoot({ plugins: [mark] })],
    });
    const answers = await Promise.all([post('/?a', '{}'), post('/?b', '{}')]);
    expect(answers.map(({ text }) => text)).toEqual(['/?a', '/?b']);
  });
});

describe('a controller', () => {
  it.each([
    ['is one instance by default', [], {}, [1, 1], 0],
    ['is new for each request with @RequestScope', [RequestScope()], {}, [1, 2], 2],
    ['ends with its request as a prototype', [Scope('prototype')], {}, [1, 2], 2],
    ['follows controllerScope', [], { controllerScope: 'request' }, [1, 2], 2],
    ['keeps a scope of its own', [Scope('singleton')], { controllerScope: 'request' }, [1, 1], 0],
  ])('%s', async (_, decorators, options, expected, ends) => {
    let [made, ended] = [0, 0];
    @Controller()
    class Routes {
      number = ++made;
      @Get() get() {
        return this.number;
      }
      @PreDestroy() end() {
        ended++;
      }
    }
    for (const decorate of decorators) decorate(Routes);
    const { call } = await serve({ controllers: [Routes], imports: [HttpModule.forRoot(options)] });
    expect([(await call('/')).body, (await call('/')).body]).toEqual(expected);
    await eventually(() => expect(ended).toBe(ends));
  });
});
