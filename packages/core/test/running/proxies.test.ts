import { EventEmitter } from 'node:events';
import { format, inspect } from 'node:util';
import { Injectable, Lazy, RequestScope, Scope, unwrap, type Provider } from 'beanwire';
import { describe, expect, it } from 'vitest';
import { coded, start } from './start.js';

class Account {
  owner = 'me';
  onChange: (() => string) | undefined = undefined;
  readonly kind = Date;
  #balance = 0;
  readonly describe = () => `${this.owner}: ${this.#balance}`;
  get balance() {
    return this.#balance;
  }
  set balance(amount: number) {
    this.#balance = amount;
  }
  deposit(amount: number) {
    return (this.#balance += amount);
  }
}

describe.each([
  ['scoped', { scope: 'request' }],
  ['lazy', { lazy: true }],
])('a %s proxy', (_, options) => {
  async function proxyOf<T>(type: new () => T) {
    const made: T[] = [];
    const container = await start([
      { provide: type, useFactory: () => made[made.push(new type()) - 1], ...options },
      { provide: 'holder', useFactory: (proxy) => [proxy], inject: [{ token: type, lazy: true }] },
    ] as Provider[]);
    const proxy = container.get<T[]>('holder')[0]!;
    return { proxy, made, run: (work: () => void) => container.runInScope('request', work) };
  }

  it('reaches private members, getters and setters', async () => {
    const { proxy, made, run } = await proxyOf(Account);
    await run(() => {
      proxy.balance = 5;
      expect([proxy.deposit(2), proxy.balance, proxy.describe()]).toEqual([7, 7, 'me: 7']);
      expect(proxy.kind).toBe(Date);
      expect(unwrap(proxy)).toBe(made[0]);
    });
  });

  it('shows the keys of its target', async () => {
    const { proxy, run } = await proxyOf(Account);
    await run(() => {
      expect(['owner' in proxy, 'deposit' in proxy, 'other' in proxy]).toEqual([true, true, false]);
      expect(Object.keys(proxy)).toEqual(['owner', 'onChange', 'kind', 'describe']);
      expect(JSON.stringify({ proxy })).toBe('{"proxy":{"owner":"me"}}');
      expect(Object.assign({}, proxy).owner).toBe('me');
      Reflect.deleteProperty(proxy, 'owner');
      expect(Object.hasOwn(unwrap(proxy), 'owner')).toBe(false);
    });
  });

  it('stands for a frozen object, and cannot be frozen itself', async () => {
    class Settings {
      theme = 'dark';
      constructor() {
        Object.freeze(this);
      }
    }
    const { proxy, run } = await proxyOf(Settings);
    await run(() => {
      expect(Object.entries(proxy)).toEqual([['theme', 'dark']]);
      expect(() => (proxy.theme = 'light')).toThrow(TypeError);
      expect(() => Object.freeze(proxy)).toThrow(TypeError);
    });
  });

  it('stands for subclasses of Map, Set and Array', async () => {
    const map = await proxyOf(class Prices extends Map<string, number> {});
    await map.run(() => {
      map.proxy.set('tea', 2).set('milk', 1);
      expect([map.proxy.size, Object.fromEntries(map.proxy)]).toEqual([2, { tea: 2, milk: 1 }]);
    });
    const set = await proxyOf(class Tags extends Set<string> {});
    await set.run(() => {
      set.proxy.add('new');
      expect([...set.proxy]).toEqual(['new']);
    });
    const list = await proxyOf(class Lines extends Array<string> {});
    await list.run(() => {
      list.proxy.push('one');
      expect([list.proxy[0], list.proxy.length, ...list.proxy]).toEqual(['one', 1, 'one']);
      expect([JSON.stringify(list.proxy), Object.keys(list.proxy)]).toEqual(['["one"]', ['0']]);
    });
  });

  it('stands for an emitter', async () => {
    const { proxy, run } = await proxyOf(class Bus extends EventEmitter {});
    await run(() => {
      const heard: unknown[] = [];
      proxy.once('sold', (item) => heard.push(item));
      proxy.emit('sold', 'tea');
      expect(heard).toEqual(['tea']);
    });
  });

  it('can be tested, awaited and logged with no scope and no target', async () => {
    const { proxy, made } = await proxyOf(Account);
    expect(proxy instanceof Account).toBe(true);
    expect((await Promise.resolve(proxy)) === proxy).toBe(true);
    expect(inspect({ proxy })).toContain('Account: proxy');
    expect(format(proxy)).toContain('Account: proxy');
    expect(made).toEqual([]);
  });

  it('lets a method be wrapped and put back', async () => {
    const { proxy, run } = await proxyOf(Account);
    await run(() => {
      const original = Reflect.get(proxy, 'deposit');
      proxy.deposit = (amount) => original(amount * 2);
      expect(proxy.deposit(1)).toBe(2);
      proxy.deposit = original;
      expect(proxy.deposit(1)).toBe(3);
    });
  });

  it('lets a callback be taken out of a field', async () => {
    const { proxy, run } = await proxyOf(Account);
    await run(() => {
      proxy.onChange = () => 'called';
      const taken = proxy.onChange;
      proxy.onChange = undefined;
      expect([taken(), proxy.onChange]).toEqual(['called', undefined]);
    });
  });
});

it('runs a method that was read earlier on the instance that is current at the call', async () => {
  @RequestScope()
  class Wallet extends Account {}
  @Injectable()
  class Teller {
    constructor(readonly wallet: Wallet) {}
  }
  const container = await start([Wallet, Teller]);
  const { wallet } = container.get(Teller);
  const deposit = Reflect.get(wallet, 'deposit');
  const describe = await container.runInScope('request', () => (deposit(1), wallet.describe));
  expect(await container.runInScope('request', () => (deposit(5), describe()))).toBe('me: 5');
});

it.each([null, false, undefined, 'text'])('refuses to stand for %s', async (value) => {
  const container = await start([
    { provide: 'user', useFactory: () => value, scope: 'request', proxy: true },
    { provide: 'holder', useFactory: (user) => [user], inject: ['user'] },
  ]);
  const [user] = container.get<{ name: string }[]>('holder');
  await expect(container.runInScope('request', () => user!.name)).rejects.toThrow(
    coded('NOT_PROXYABLE', '@InjectProvider'),
  );
});

it('keeps one prototype behind each lazy point', async () => {
  @Scope('prototype')
  class Counter {
    count = 0;
  }
  @Injectable()
  class Scores {
    constructor(
      @Lazy() readonly home: Counter,
      @Lazy() readonly away: Counter,
    ) {}
  }
  const { home, away } = (await start([Counter, Scores])).get(Scores);
  home.count++;
  expect([home.count, away.count]).toEqual([1, 0]);
});

it.each([{}, null, undefined, 1])('unwraps %j to itself', (value) => {
  expect(unwrap(value)).toBe(value);
});
