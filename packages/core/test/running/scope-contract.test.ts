import {
  defineScope,
  Inject,
  Injectable,
  InjectAll,
  InjectMap,
  Lazy,
  PostConstruct,
  PreDestroy,
  Scope,
  unwrap,
  type Container,
  type Provider,
  type Ref,
} from 'beanwire';
import { describe, expect, it } from 'vitest';
import { coded, gate, never, recordLog, start, turn } from './start.js';

defineScope('tenant');
const CONTEXTUAL = ['request', 'session', 'websocket', 'tenant'];

describe.each(['singleton', 'application', 'prototype', ...CONTEXTUAL])('a %s bean', (scope) => {
  /** Looks `type` up, and ends its life in the way of its scope. */
  async function live(container: Container, type: new (...args: never[]) => object) {
    if (CONTEXTUAL.includes(scope)) {
      const handle = container.openScope(scope);
      await handle.run(() => container.resolve(type));
      return handle.close();
    }
    const bean = await container.resolve(type);
    return scope === 'prototype' ? container.destroy(bean) : container.close();
  }

  it('is constructed, filled, initialised and destroyed, after and before what it uses', async () => {
    const events: string[] = [];
    @Scope(scope)
    class Part {
      @PostConstruct() async open() {
        await turn();
        events.push('part opened');
      }
      @PreDestroy() close() {
        events.push('part closed');
      }
    }
    @Scope(scope)
    class Whole {
      @Inject() part!: Part;
      constructor() {
        events.push(`constructed with ${typeof this.part}`);
      }
      @PostConstruct() open() {
        events.push(`opened with ${this.part.constructor.name}`);
      }
      @PreDestroy() async close() {
        await turn();
        events.push('closed');
      }
    }
    const container = await start([Whole, Part]);
    await live(container, Whole);
    await container.close();
    expect(events).toEqual([
      'part opened',
      'constructed with undefined',
      'opened with Part',
      'closed',
      'part closed',
    ]);
  });

  it('has the hooks of what its factory returns', async () => {
    const events: string[] = [];
    class Connection {
      @PostConstruct() open() {
        events.push('opened');
      }
      @PreDestroy() close() {
        events.push('closed');
      }
    }
    const useFactory = async () => new Connection();
    await live(await start([{ provide: Connection, useFactory, scope }]), Connection);
    expect(events).toEqual(['opened', 'closed']);
  });

  it.each(['user first', 'used first'])(
    'may first reach a lazy bean in its destroy hook (%s)',
    async (order) => {
      const events: string[] = [];
      @Scope(scope)
      @Lazy()
      class Sink {
        write() {
          events.push('written');
        }
        @PreDestroy() close() {
          events.push('sink closed');
        }
      }
      @Scope(scope)
      class Writer {
        constructor(@Lazy() readonly sink: Sink) {}
        @PreDestroy() async flush() {
          await turn();
          this.sink.write();
        }
      }
      await live(await start(order === 'user first' ? [Writer, Sink] : [Sink, Writer]), Writer);
      expect(events).toEqual(['written', 'sink closed']);
    },
  );

  it('takes along a prototype that it reached lazily, though it has no hook itself', async () => {
    let closed = 0;
    @Scope('prototype')
    class Buffer {
      size = 0;
      @PreDestroy() close() {
        closed++;
      }
    }
    @Scope(scope)
    class Owner {
      constructor(@Lazy() readonly buffer: Buffer) {}
    }
    const container = await start([Owner, Buffer]);
    const use = () => {
      const owner = container.get(Owner);
      owner.buffer.size++;
      return owner;
    };
    if (CONTEXTUAL.includes(scope)) await container.runInScope(scope, use);
    else await container.destroy(use());
    if (['singleton', 'application'].includes(scope)) await container.close();
    expect(closed).toBe(1);
  });

  it('is destroyed though other hooks throw, reject or hang, and each of those is named', async () => {
    let closed = 0;
    @Scope(scope)
    class Sound {
      @PreDestroy() close() {
        closed++;
      }
    }
    @Scope(scope)
    class Faulty {
      constructor(readonly sound: Sound) {}
      @PreDestroy() throws() {
        throw new Error('thrown');
      }
      @PreDestroy() async rejects() {
        throw new Error('rejected');
      }
      @PreDestroy() hangs() {
        return never();
      }
    }
    const container = await start([Faulty, Sound], { shutdownTimeout: 20 });
    const error = await live(container, Faulty).catch((error) => error);
    expect(closed).toBe(1);
    expect(error).toBeInstanceOf(AggregateError);
    expect(error.errors).toMatchObject([
      { message: 'thrown' },
      { message: 'rejected' },
      { code: 'DESTROY_TIMEOUT' },
    ]);
    expect(error.message).toBe(
      [
        'Closed with 3 failures:',
        '- Faulty.throws() failed: thrown',
        '- Faulty.rejects() failed: rejected',
        '- Faulty.hangs() did not finish within 20 ms, and was abandoned.',
      ].join('\n'),
    );
  });
});

describe.each(CONTEXTUAL)('the %s scope', (scope) => {
  async function shop(more: Provider[] = []) {
    const counts = { created: 0, destroyed: 0, clerks: 0 };
    @Scope(scope)
    class Basket {
      items: unknown[] = [];
      constructor() {
        counts.created++;
      }
      add(item: unknown) {
        this.items.push(item);
      }
      @PreDestroy() drop() {
        counts.destroyed++;
      }
    }
    @Injectable()
    class Clerk {
      @InjectAll(Basket) all!: Basket[];
      @InjectMap(Basket) byName!: Map<string, Basket>;
      constructor(readonly basket: Basket) {
        counts.clerks++;
      }
    }
    const container = await start([Basket, Clerk, ...more]);
    const clerk = container.get(Clerk);
    return { container, counts, Basket, clerk, basket: clerk.basket };
  }

  it('gives each of many overlapping scopes its own bean, through one singleton', async () => {
    const { container, counts, basket } = await shop();
    const ids = Array.from({ length: 200 }, (_, id) => id);
    const seen = ids.map((id) =>
      container.runInScope(scope, async () => {
        basket.add(id);
        for (let turns = id % 4; turns >= 0; turns--) await turn();
        basket.add(id);
        return basket.items;
      }),
    );
    expect(await Promise.all(seen)).toEqual(ids.map((id) => [id, id]));
    expect(counts).toEqual({ created: 200, destroyed: 200, clerks: 1 });
  });

  it('builds nothing that is not used', async () => {
    const { container, counts } = await shop();
    await container.runInScope(scope, () => {});
    expect(counts.created).toBe(0);
  });

  it('puts proxies in collections', async () => {
    const { container, clerk, Basket } = await shop();
    for (const item of ['first', 'second']) {
      await container.runInScope(scope, () => {
        clerk.all[0]!.add(item);
        clerk.byName.get('basket')!.add(item);
        expect(container.get(Basket).items).toEqual([item, item]);
      });
    }
  });

  it('gives a bean of the same scope the real instance', async () => {
    @Scope(scope)
    class Part {}
    @Scope(scope)
    class Whole {
      constructor(readonly part: Part) {}
    }
    const container = await start([Whole, Part]);
    await container.runInScope(scope, () => {
      expect(container.get(Whole).part).toBe(container.get(Part));
    });
  });

  it('refuses use outside it, and after it', async () => {
    const { container, counts, basket, Basket } = await shop();
    expect(() => basket.items).toThrow(
      coded('SCOPE_NOT_ACTIVE', `Basket (AppModule) has ${scope}`),
    );
    expect(() => container.get(Basket)).toThrow(coded('SCOPE_NOT_ACTIVE'));
    const ended = gate();
    const { late } = await container.runInScope(scope, () => ({
      late: ended.passed.then(() => basket.items),
    }));
    ended.open();
    await expect(late).rejects.toThrow(coded('SCOPE_ENDED', 'Basket'));
    expect(counts.created).toBe(0);
  });

  it('destroys its beans after a throw, and rejects with it', async () => {
    const { container, counts, basket } = await shop();
    const run = container.runInScope(scope, () => {
      basket.add(1);
      throw new Error('no stock');
    });
    await expect(run).rejects.toThrow('no stock');
    expect(counts.destroyed).toBe(1);
  });

  it('hides an outer scope of its name for as long as it runs', async () => {
    const { container, basket } = await shop();
    await container.runInScope(scope, async () => {
      basket.add('outer');
      expect(await container.runInScope(scope, () => basket.items)).toEqual([]);
      expect(basket.items).toEqual(['outer']);
    });
  });

  it('is not shared with another container', async () => {
    const [one, other] = [await shop(), await shop()];
    await one.container.runInScope(scope, () => {
      expect(() => other.basket.items).toThrow(coded('SCOPE_NOT_ACTIVE'));
    });
  });

  it('lasts from run to run of a handle, whose close waits for them', async () => {
    const { container, counts, basket } = await shop();
    const handle = container.openScope(scope);
    const slow = gate();
    await handle.run(() => basket.add(1));
    const running = handle.run(() => slow.passed.then(() => basket.items));
    const closing = handle.close();
    await turn();
    expect(counts.destroyed).toBe(0);
    await expect(handle.run(() => {})).rejects.toThrow(coded('SCOPE_ENDED'));
    slow.open();
    expect(await running).toEqual([1]);
    await closing;
    await handle.close();
    expect(counts.destroyed).toBe(1);
  });

  it('can be closed from inside its own run', async () => {
    const { container, counts, basket } = await shop();
    const handle = container.openScope(scope);
    await handle.run(async () => {
      await handle.close();
      basket.add('still usable');
    });
    expect(counts.destroyed).toBe(1);
  });

  it('ends with the container if it was left open, before the singletons', async () => {
    const seen: number[] = [];
    const destroy = () => seen.push(counts.destroyed);
    const { container, counts, basket } = await shop([
      { provide: 'database', useFactory: () => ({}), destroy },
    ]);
    await container.openScope(scope).run(() => basket.add(1));
    await container.close();
    expect(seen).toEqual([1]);
  });

  it('gives the result though a destroy hook fails, and logs the failure', async () => {
    @Scope(scope)
    class Faulty {
      @PreDestroy() close() {
        throw new Error('disk full');
      }
    }
    const { lines, logger } = recordLog();
    const container = await start([Faulty], { logger });
    expect(await container.runInScope(scope, () => container.get(Faulty) && 'done')).toBe('done');
    expect(lines).toEqual(['Faulty.close() failed: disk full']);
  });

  it('gives each scope its own pair of beans in a lazy cycle', async () => {
    @Scope(scope)
    class Cart {
      constructor(@Lazy(() => Coupon) readonly coupon: Ref<Coupon>) {}
    }
    @Scope(scope)
    class Coupon {
      constructor(readonly cart: Cart) {}
    }
    const container = await start([Cart, Coupon]);
    const [one, other] = [container.openScope(scope), container.openScope(scope)];
    const carts = [
      await one.run(() => container.get(Cart)),
      await other.run(() => container.get(Cart)),
    ];
    expect(carts[0]).not.toBe(carts[1]);
    // Even while the other scope is the current one.
    await other.run(() => carts.forEach((cart) => expect(cart.coupon.cart).toBe(cart)));
    expect(await one.run(() => container.get(Coupon))).toBe(unwrap(carts[0]!.coupon));
  });

  it('lets a destroy hook reach its neighbour through a singleton, whoever ends it', async () => {
    const seen: unknown[] = [];
    @Scope(scope)
    class Receipt {
      @PreDestroy() async print() {
        await turn();
        seen.push(basket.items);
      }
    }
    const { container, basket } = await shop([Receipt]);
    const handle = container.openScope(scope);
    await handle.run(() => (basket.add('mine'), container.get(Receipt)));
    await container.runInScope(scope, () => (basket.add('theirs'), handle.close()));
    expect(seen).toEqual([['mine']]);
  });
});
