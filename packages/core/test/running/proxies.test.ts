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
  ['lazy prototype', { scope: 'prototype' }],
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

  it('builds nothing for an inspector, even once its members have been used', async () => {
    const { proxy, made, run } = await proxyOf(Account);
    await run(() => void proxy.deposit(proxy.balance));
    expect(inspect(proxy)).toContain('Account: proxy');
    for (const options of [{}, { showHidden: true, getters: true }, { showProxy: true }])
      expect(() => inspect(proxy, { customInspect: false, depth: 1, ...options })).not.toThrow();
    expect(made).toHaveLength(1);
  });

  it('gives the same function at each read of a method', async () => {
    const { proxy, run } = await proxyOf(Account);
    await run(() => {
      for (const key of ['deposit', 'describe'])
        expect(Reflect.get(proxy, key)).toBe(Reflect.get(proxy, key));
    });
  });

  it('can be wrapped in another proxy, or inherited from', async () => {
    const { proxy, run } = await proxyOf(Account);
    await run(() => {
      const wrappers: Account[] = [new Proxy(proxy, {}), Object.create(proxy), proxy];
      expect(wrappers.map((one) => [one.deposit(1), one.balance])).toEqual([
        [1, 1],
        [2, 2],
        [3, 3],
      ]);
    });
  });

  it('stands for a dictionary, whatever its keys', async () => {
    const { proxy, run } = await proxyOf(class Words {} as new () => Record<string, unknown>);
    const keys = Array.from({ length: 200 }, (_, index) => `word${index}`);
    keys.unshift('', '0', 'two words', '"]; throw 1; //', 'x'.repeat(500));
    await run(() => {
      expect(keys.map((key) => proxy[key])).toEqual(keys.map(() => undefined));
      for (const key of keys) proxy[key] = key;
      expect(keys.map((key) => proxy[key])).toEqual(keys);
    });
  });

  it('changes the prototype of its target, not its own', async () => {
    const { proxy, run } = await proxyOf(Account);
    await run(() => {
      Object.setPrototypeOf(proxy, Object.assign(Object.create(Account.prototype), { tier: 1 }));
      const tiers = [proxy, unwrap(proxy)].map((one) => Reflect.get(one, 'tier'));
      expect([...tiers, proxy.deposit(2)]).toEqual([1, 1, 2]);
    });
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

/** Gives the proxy that a singleton holds of a request bean. */
async function startTeller() {
  @RequestScope()
  class Wallet extends Account {}
  @Injectable()
  class Teller {
    constructor(readonly wallet: Wallet) {}
  }
  const container = await start([Wallet, Teller]);
  return { container, wallet: container.get(Teller).wallet };
}

it('runs a method that was read earlier on the instance that is current at the call', async () => {
  const { container, wallet } = await startTeller();
  const deposit = Reflect.get(wallet, 'deposit');
  const describe = await container.runInScope('request', () => (deposit(1), wallet.describe));
  expect(await container.runInScope('request', () => (deposit(5), describe()))).toBe('me: 5');
});

it('keeps nothing that it read or wrote in one scope for the next', async () => {
  const { container, wallet } = await startTeller();
  // Enough scopes that the proxy stops compiling a shortcut for the replaced method.
  for (const owner of Array.from({ length: 150 }, (_, index) => `owner ${index}`)) {
    await container.runInScope('request', () => {
      expect([wallet.owner, wallet.deposit(1), wallet.describe()]).toEqual(['me', 1, 'me: 1']);
      wallet.owner = owner;
      wallet.deposit = () => -1;
      expect([wallet.owner, wallet.deposit(1), wallet.balance]).toEqual([owner, -1, 1]);
    });
    expect(() => wallet.owner).toThrow(coded('SCOPE_NOT_ACTIVE'));
    expect(() => wallet.deposit(1)).toThrow(coded('SCOPE_NOT_ACTIVE'));
  }
});

it('says what it stands for to console.dir', async () => {
  const container = await start([
    { provide: Account, useClass: Account, scope: 'request' },
    { provide: 'holder', useFactory: (account) => [account], inject: [Account] },
  ]);
  expect(inspect(container.get('holder'), { customInspect: false })).toContain('Account: proxy');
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
