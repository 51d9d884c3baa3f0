import {
  Container,
  Inject,
  Injectable,
  Lazy,
  PostConstruct,
  PreDestroy,
  SessionScope,
  unwrap,
  type Ref,
} from 'beanwire';
import {
  APP_FILTER,
  Catch,
  Controller,
  Get,
  Post,
  Query,
  redisSessionStore,
  Res,
  Session,
  UseGuards,
} from 'beanwire/http';
import { Readable } from 'node:stream';
import { describe, expect, it, vi } from 'vitest';
import { gate, moduleOf } from '../serve.js';
import { hasRedis, startRedis } from './redis-server.js';
import { serveShop } from './shop.js';

const eventually = (check: () => unknown) => vi.waitFor(check, 30_000);

async function onRedis(clientOptions = {}) {
  const client = await (await startRedis()).connect(clientOptions);
  return { client, session: { store: redisSessionStore({ client }) } };
}

/** Serves `handle` at POST /do, and at POST /raw with the reply to answer by. */
function serveHandler(options, handle) {
  return serveShop(options, (Cart) => {
    @Controller()
    class Any {
      constructor(
        @Inject(Cart) readonly cart,
        readonly session: Session,
        readonly container: Container,
      ) {}
      @Post('do') do() {
        return handle(this);
      }
      @Post('raw') raw(@Res() reply, @Query('how') how: string) {
        return handle(this, reply, how);
      }
    }
    return { controllers: [Any] };
  });
}

for (const store of ['memory', 'Redis']) {
  const options = async () => (store === 'Redis' ? { session: (await onRedis()).session } : {});

  describe.skipIf(store === 'Redis' && !hasRedis)(`a request with its session in ${store}`, () => {
    it('shares it with mounts', async () => {
      const mounts = {};
      const shop = await serveShop(
        await options(),
        (Cart) => {
          @Controller()
          class Admin {
            constructor(@Inject(Cart) readonly cart) {}
            @Post() add() {
              return { count: ++this.cart.count };
            }
          }
          const provider = { provide: Cart, useClass: Cart, name: 'cart' };
          mounts['/admin'] = moduleOf({ controllers: [Admin], providers: [provider] });
          return {};
        },
        { mounts },
      );
      expect((await shop.send('POST /admin', await shop.begin())).body.count).toBe(2);
    });

    it('has it in a guard and in a filter, whose changes count', async () => {
      const { send, begin } = await serveShop(await options(), (Cart) => {
        @Injectable()
        class Guard {
          constructor(@Inject(Cart) readonly cart) {}
          canActivate() {
            return ++this.cart.count < 0;
          }
        }
        @Catch()
        class Filter {
          constructor(@Inject(Cart) readonly cart) {}
          catch() {
            this.cart.count += 10;
          }
        }
        @Controller()
        class Guarded {
          @Get('guarded') @UseGuards(Guard) guarded() {}
        }
        return { controllers: [Guarded], providers: [{ provide: APP_FILTER, useClass: Filter }] };
      });
      const cookie = await begin();
      expect((await send('GET /guarded', cookie)).status).toBe(403);
      expect((await send('GET /missing', cookie)).status).toBe(404);
      expect((await send('GET /cart', cookie)).body.count).toBe(22);
    });

    it('awaits an async @PostConstruct once a session, and gives a lazy cycle its own pair', async () => {
      let opened = 0;
      @SessionScope()
      class Ticket {
        number = 0;
        constructor(@Lazy(() => Stub) readonly stub: Ref<Stub>) {}
        @PostConstruct() async open() {
          this.number = await Promise.resolve(++opened);
        }
      }
      @SessionScope()
      class Stub {
        constructor(readonly ticket: Ticket) {}
      }
      @Controller()
      class Tickets {
        constructor(readonly ticket: Ticket) {}
        @Get('ticket') show() {
          return [this.ticket.stub.ticket.number, this.ticket.stub.ticket === unwrap(this.ticket)];
        }
      }
      const { send } = await serveShop(await options(), () => ({
        controllers: [Tickets],
        providers: [Ticket, Stub],
      }));
      const { cookie } = await send('GET /ticket');
      expect((await send('GET /ticket')).body).toEqual([2, true]);
      expect((await send('GET /ticket', cookie)).body).toEqual([1, true]);
    });

    it.each(['reply', 'setHeader', 'writeHead', 'list'])(
      'sends its cookie beside one set by %s, and is saved by then',
      async (how) => {
        const { url, send } = await serveHandler(await options(), ({ cart }, reply) => {
          cart.count = 5;
          if (how === 'reply') return void reply.header('set-cookie', 'a=1').send('whole');
          const { raw } = reply.hijack();
          if (how === 'setHeader') raw.setHeader('Set-Cookie', 'a=1');
          else raw.writeHead(200, how === 'list' ? ['Set-Cookie', 'a=1'] : { 'Set-Cookie': 'a=1' });
          Readable.from(['who', 'le']).pipe(raw);
        });
        const response = await fetch(`${url}/raw`, { method: 'POST' });
        const [own, session] = response.headers.getSetCookie();
        expect([own, (await send('GET /cart', session.split(';')[0])).body.count]).toEqual([
          'a=1',
          5,
        ]);
        expect(await response.text()).toBe('whole');
      },
    );

    it('keeps its change, and frees the session, when its client leaves', async () => {
      const [entered, left] = [gate(), gate()];
      const { open, begin, send } = await serveHandler(await options(), async ({ cart }, reply) => {
        reply.raw.on('close', left.open);
        entered.open();
        await left.opened;
        cart.count = 7;
      });
      const cookie = await begin();
      const { socket } = await open();
      socket.write(`POST /raw HTTP/1.1\r\nHost: a\r\nCookie: ${cookie}\r\n\r\n`);
      await entered.opened;
      socket.destroy();
      await left.opened;
      expect((await send('GET /cart', cookie)).body.count).toBe(7);
    });

    it('may use its beans after invalidate(), but not bring the session back', async () => {
      const { send, begin, events } = await serveHandler(
        await options(),
        async ({ cart, session }) => {
          await session.invalidate();
          cart.count++;
          await session.regenerate();
        },
      );
      expect(await send('POST /do', await begin())).toMatchObject({ status: 409, cookie: 'sid=' });
      await eventually(() => expect(events).toEqual(['begun', 'ended with 2']));
    });

    it('can sign out after its response, but not regenerate', async () => {
      const answered = gate();
      let refusal;
      const { send, begin, events } = await serveHandler(
        await options(),
        ({ session, container }) => {
          container.waitUntil(
            answered.opened.then(async () => {
              refusal = await session.regenerate().catch((error) => error.code);
              await session.invalidate();
            }),
          );
        },
      );
      await send('POST /do', await begin());
      answered.open();
      await eventually(() => expect(events).toEqual(['begun', 'ended with 1']));
      expect(refusal).toBe('SESSION_COOKIE_TOO_LATE');
    });

    it('refuses a sign-in with a retired id, which could set no cookie', async () => {
      const { send, begin } = await serveShop(await options());
      const old = await begin();
      await send('POST /sign-in', old);
      expect(await send('POST /sign-in', old)).toMatchObject({ status: 409, cookie: undefined });
    });

    it('warns of a session that starts too late for a cookie, and ends it', async () => {
      const answered = gate();
      const { send, events, logs } = await serveHandler(await options(), ({ cart, container }) => {
        container.waitUntil(answered.opened.then(() => cart.count++));
      });
      expect((await send('POST /do')).cookie).toBeUndefined();
      answered.open();
      await eventually(() => expect(events).toEqual(['begun', 'ended with 1']));
      expect(logs).toMatchObject([{ code: 'SESSION_WRITE_LOST' }]);
    });

    it('lets a destroy hook read the id', async () => {
      const ids: string[] = [];
      @SessionScope()
      class Presence {
        constructor(readonly session: Session) {}
        @PostConstruct() async begin() {}
        @PreDestroy() end() {
          ids.push(`sid=${this.session.id}`);
        }
      }
      @Controller()
      class Here {
        constructor(readonly presence: Presence) {}
        @Get('here') here() {}
      }
      const session = { ...(await options()).session, ttl: 20 };
      const { send } = await serveShop({ session }, () => ({
        controllers: [Here],
        providers: [Presence],
      }));
      const { cookie } = await send('GET /here');
      await eventually(() => expect(ids).toEqual([cookie]));
    });
  });
}

describe.skipIf(!hasRedis)('on Redis', () => {
  it('a request makes two calls at most, and none if its route cannot reach a session', async () => {
    const { client, session } = await onRedis();
    const { send, begin } = await serveShop({ session });
    const cookie = await begin();
    const sendCommand = vi.spyOn(client, 'sendCommand');
    const callsOf = async (line: string, given?: string) => {
      sendCommand.mockClear();
      await send(line, given);
      // The sweep for expired sessions goes on beside.
      return sendCommand.mock.calls.filter(([args]) => args[2] !== '1').length;
    };
    expect([
      await callsOf('POST /plain', cookie),
      await callsOf('GET /unused'),
      await callsOf('GET /unused', 'sid=malformed'),
      await callsOf('POST /cart'),
      await callsOf('POST /cart', cookie),
      await callsOf('POST /sign-in', cookie),
    ]).toEqual([0, 0, 0, 1, 2, 2]);
  });

  it('late code sees a snapshot, and only a change to it is logged', async () => {
    let late = gate();
    const seen: number[] = [];
    const { send, begin, logs, app } = await serveHandler(
      { session: (await onRedis()).session },
      ({ cart, container }) => {
        container.waitUntil(
          late.opened.then(() => seen.push(seen.length === 0 ? cart.count : cart.count++)),
        );
      },
    );
    const cookie = await begin();
    for (const expected of [[1], [1, 2]]) {
      late = gate();
      await send('POST /do', cookie);
      await send('POST /cart', cookie);
      late.open();
      await eventually(() => expect(seen).toEqual(expected));
    }
    expect((await send('GET /cart', cookie)).body.count).toBe(3);
    await app.close();
    expect(logs).toMatchObject([
      { code: 'SESSION_WRITE_LOST', message: expect.stringContaining('Cart') },
    ]);
  });

  it('a raw response is cut off if the save fails', async () => {
    const { send, logs } = await serveHandler(
      { session: (await onRedis()).session },
      ({ cart }, reply) => {
        cart.count = () => {};
        reply.hijack().raw.end('saved');
      },
    );
    await expect(send('POST /raw')).rejects.toThrow('fetch failed');
    expect(logs).toMatchObject([{ err: { code: 'SESSION_NOT_SERIALIZABLE' } }]);
  });

  it("a plugin's hook is told that the session is not loaded", async () => {
    const plugin = async (fastify) =>
      fastify.get('/plugin', async () => shop.app.container.get(shop.Cart));
    const shop = await serveShop({ session: (await onRedis()).session, plugins: [plugin] });
    expect((await shop.send('GET /plugin', await shop.begin())).status).toBe(500);
    expect(shop.logs).toMatchObject([{ err: { code: 'SESSION_NOT_LOADED' } }]);
  });

  it.each([
    { RESP: 2 },
    { RESP: 3, keyPrefix: 'app:' },
    { commandOptions: { typeMapping: { 36: Buffer } } },
  ])('a client with the options %o works', async (clientOptions) => {
    const { client, session } = await onRedis(clientOptions);
    const { send, begin } = await serveShop({ session });
    const cookie = (await begin())!;
    expect((await send('POST /cart', cookie)).body.count).toBe(2);
    expect(await client.exists(`beanwire:session:record:${cookie.slice(4)}`)).toBe(1);
  });

  it('an old id is retired for 30 s', async () => {
    const { client, session } = await onRedis();
    const { send, begin } = await serveShop({ session });
    const old = (await begin())!;
    await send('POST /sign-in', old);
    const left = await client.pTTL(`beanwire:session:retired:${old.slice(4)}`);
    expect(left > 0 && left <= 30_000).toBe(true);
  });
});

it.each([undefined, {}, { client: 'redis://localhost' }])(
  'redisSessionStore refuses %o',
  (options) => {
    expect(() => redisSessionStore(options as never)).toThrow('createClient()');
  },
);
