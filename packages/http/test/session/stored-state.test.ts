import {
  Inject,
  Injectable,
  InjectAll,
  InjectProvider,
  Lazy,
  Logger,
  PreDestroy,
  SessionScope,
  type Ref,
} from 'beanwire';
import { Controller, HttpModule, Post, redisSessionStore, Session } from 'beanwire/http';
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { problemsOf } from '../serve.js';
import { hasRedis, startRedis } from './redis-server.js';
import { serveShop } from './shop.js';

const ID = 'a'.repeat(43);
const COOKIE = `sid=${ID}`;
const keyOf = (cookie: string) => `beanwire:session:record:${cookie.slice(4)}`;

/** `use` runs a function as the handler of a request, with the beans of `types`. */
async function serveBeans(types, providers: unknown[] = [], session = {}) {
  const client = await (await startRedis()).connect();
  let handler;
  const shop = await serveShop(
    { session: { store: redisSessionStore({ client }), ...session } },
    () => {
      @Controller()
      class Any {
        constructor(@InjectAll('bean') private readonly beans) {}
        @Post('any') any() {
          handler(...this.beans);
        }
      }
      const beans = types.map((type) => ({
        provide: type,
        useClass: type,
        name: type.name.toLowerCase(),
        provides: ['bean'],
      }));
      return { controllers: [Any], providers: [...beans, ...providers] };
    },
  );
  const use = (cookie, given) => ((handler = given), shop.send('POST /any', cookie));
  const stored = async (cookie) => JSON.parse((await client.get(keyOf(cookie)))!).beans;
  return { ...shop, client, use, stored };
}

@SessionScope()
class Profile {
  added = 'initial';
  [key: string]: unknown;
}

@SessionScope()
class Wallet {
  #money = ['EUR', 0];
  saveState() {
    return this.#money;
  }
  restoreState(state) {
    this.#money = state;
  }
}

function richState() {
  const ring = { next: {} };
  ring.next = ring;
  return {
    since: new Date('2024-02-29T12:00:00Z'),
    tags: new Set(['new']),
    scores: new Map([['new', 2n ** 64n]]),
    key: Buffer.from([1, 2]),
    ring,
  };
}

describe.skipIf(!hasRedis)('state in Redis', () => {
  it('keeps Date, Map, Set, BigInt, Buffer and cycles', async () => {
    const { use } = await serveBeans([Profile]);
    const { cookie } = await use(undefined, (profile) => Object.assign(profile, richState()));
    let seen;
    await use(cookie, (profile) => (seen = { ...profile }));
    expect(seen).toStrictEqual({ added: 'initial', ...richState() });
    expect(seen.ring.next).toBe(seen.ring);
  });

  it('loads a record of version 1: new fields keep their value, and unknown beans are passed on', async () => {
    const { use, send, client, stored, events } = await serveBeans([Profile, Wallet]);
    const record = readFileSync(new URL('fixtures/record-v1.json', import.meta.url), 'utf8');
    await client.set(keyOf(COOKIE), record);
    let seen;
    await use(COOKIE, (profile, wallet) => (seen = [{ ...profile }, wallet.saveState()]));
    expect(seen).toStrictEqual([{ added: 'initial', ...richState() }, ['EUR', 250]]);
    expect((await send('POST /cart', COOKIE)).body.count).toBe(4);
    const { wallet, retiredBean } = JSON.parse(record).beans;
    expect(await stored(COOKIE)).toMatchObject({ cart: '[{"count":1},4]', wallet, retiredBean });
    expect(events).toEqual([]);
  });

  it('stores no injected field, whatever its kind, but one that only equals it', async () => {
    @Injectable()
    class Prices {}
    @SessionScope()
    class Basket {
      lucky = true;
      @Inject() session!: Session;
      @Lazy(() => Prices) lazy!: Ref<Prices>;
      constructor(
        readonly prices: Prices,
        readonly log: Logger,
        @InjectAll(Prices) readonly all,
        @InjectProvider(Prices) readonly provider,
        @Inject('config') readonly config,
        @Inject('flag') readonly flag,
        @Inject('currency') public currency,
      ) {}
    }
    const values = { config: { secret: 's' }, flag: true, currency: 'EUR' };
    const providers = Object.entries(values).map(([provide, useValue]) => ({ provide, useValue }));
    const { use, stored } = await serveBeans([Basket], [Prices, ...providers]);
    const { cookie } = await use(undefined, (basket) => basket.lucky);
    expect(await stored(cookie)).toEqual({ basket: '[{"lucky":1},true]' });
    await use(cookie, (basket) => (basket.currency = 'JPY'));
    let seen;
    await use(cookie, (basket) => (seen = [basket.currency, basket.config]));
    expect(seen).toEqual(['JPY', values.config]);
  });

  class Tally extends Map {}
  it.each([
    ['Profile.value', () => {}],
    ['Profile.value.lines[0]', { lines: [new (class Line {})()] }],
    ['Profile.value', new Tally()],
    ['Profile.value', Promise.resolve()],
  ])('refuses %s by name when it holds %o, and keeps what was stored', async (place, value) => {
    const { use, logs, stored } = await serveBeans([Profile]);
    const { cookie } = await use(undefined, (profile) => (profile.added = 'kept'));
    const spoil = (profile) => Object.assign(profile, { added: 'lost', value });
    expect((await use(cookie, spoil)).status).toBe(500);
    expect(logs).toMatchObject([
      {
        err: {
          code: 'SESSION_NOT_SERIALIZABLE',
          message: expect.stringContaining(`${place} cannot be stored`),
        },
      },
    ]);
    expect((await use(cookie, () => {})).status).toBe(201);
    expect((await stored(cookie)).profile).toContain('kept');
    expect(await use(undefined, spoil)).toMatchObject({ status: 500, cookie: undefined });
  });

  it("refuses a factory's result whose state is not in fields", async () => {
    const factory = {
      provide: 'bean',
      name: 'seen',
      scope: 'session',
      proxy: true,
      useFactory: () => new Set(),
    };
    const { use, logs } = await serveBeans([], [factory]);
    expect((await use(undefined, (seen) => seen.add(1))).status).toBe(500);
    expect(logs).toMatchObject([{ err: { code: 'SESSION_NOT_SERIALIZABLE' } }]);
  });

  it.each(['{"version":1,"bea', '{"version":1,"beans":{"cart":"[{"}}', 'null'])(
    'logs the corrupt record %s, leaves it, and starts another session',
    async (record) => {
      const { send, client, logs } = await serveBeans([]);
      await client.set(keyOf(COOKIE), record);
      const { body, cookie } = await send('POST /cart', COOKIE);
      expect([body.count, cookie]).toEqual([1, expect.not.stringContaining(ID)]);
      expect(logs).toMatchObject([{ code: 'SESSION_CORRUPT', session: 'aaaaaaaa' }]);
      expect(await client.get(keyOf(COOKIE))).toBe(record);
    },
  );

  it('logs a record of a newer format, leaves it, and answers 503', async () => {
    const { send, client, logs } = await serveBeans([]);
    await client.set(keyOf(COOKIE), '{"version":2}');
    expect(await send('POST /cart', COOKIE)).toMatchObject({ status: 503, cookie: undefined });
    expect(logs[0]).toMatchObject({ code: 'SESSION_TOO_NEW' });
    expect(await client.keys('*')).toEqual([keyOf(COOKIE)]);
    expect(await client.get(keyOf(COOKIE))).toBe('{"version":2}');
  });

  it('goes on ending expired sessions after one that is corrupt, and leaves no key behind', async () => {
    const { begin, client, logs, events } = await serveBeans([], [], { ttl: 50 });
    await client.hSet(keyOf(COOKIE), 'not', 'a string');
    await client.zAdd('beanwire:session:deadlines', { score: 0, value: ID });
    await begin();
    await vi.waitFor(() => expect(events).toEqual(['begun', 'ended with 1']), 30_000);
    expect(logs).toMatchObject([{ code: 'SESSION_CORRUPT' }]);
    expect(await client.keys('*')).toEqual([]);
  });
});

describe('session beans that a store cannot keep', () => {
  const store = { create() {}, acquire() {}, has() {}, takeExpired: () => [] };
  const options = { session: { store } } as never;

  class Hiding {
    #secret = 1;
    reveal() {
      return this.#secret;
    }
  }
  @SessionScope()
  class Heir extends Hiding {}
  @SessionScope()
  class Tally extends Map {}
  @SessionScope()
  class Half {
    saveState() {}
  }
  @SessionScope()
  class Harmless {
    static #made = 0;
    colour = '#fff this.#x';
    #count() {
      return Harmless.#made++;
    }
    @PreDestroy() end() {
      this.#count();
    }
  }
  const namesake = () => {
    @SessionScope()
    class Twin {}
    return Twin;
  };
  const providers = [Heir, Tally, Half, Harmless, Wallet, namesake(), namesake()];

  it.each([
    ['forRoot', HttpModule.forRoot(options)],
    ['forRootAsync', HttpModule.forRootAsync({ useFactory: async () => options })],
  ])('are all reported at boot, with %s', async (_, http) => {
    const problems = await problemsOf({ imports: [http], providers });
    expect(
      problems.map(({ code, message }) => `${code} ${message.split('\n')[0]}`).toSorted(),
    ).toEqual(
      [
        'Half (AppModule) cannot be kept in a session store: it has only one of saveState() and restoreState(state).',
        'Heir (AppModule) cannot be kept in a session store: it has private fields (#secret).',
        'Tally (AppModule) cannot be kept in a session store: it keeps its contents in a Map, not in fields.',
        "Twin (AppModule) cannot be kept in a session store: it is stored by name, and another bean is named 'twin' too.",
      ].map((message) => `INVALID_SESSION_BEAN ${message}`),
    );
  });

  it('are no problem in memory', async () => {
    expect(await problemsOf({ providers })).toEqual([]);
  });

  it('are warned about if their name is derived', async () => {
    const { logs } = await serveShop(options, () => ({ providers: [Wallet] }));
    expect(logs).toMatchObject([
      { code: 'FRAGILE_NAME', message: expect.stringContaining("@Injectable('wallet')") },
    ]);
  });
});
