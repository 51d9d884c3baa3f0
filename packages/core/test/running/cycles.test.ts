import {
  Container,
  DependsOn,
  Inject,
  Injectable,
  InjectProvider,
  Lazy,
  PostConstruct,
  PreDestroy,
  RequestScope,
  Scope,
  type BeanProvider,
  type Ref,
} from 'beanwire';
import { describe, expect, it } from 'vitest';
import { coded, gate, start, turn } from './start.js';

describe('a field cycle', () => {
  it.each(['forwards', 'backwards'])(
    'gets real instances, filled before any hook (%s)',
    async (order) => {
      const events: unknown[] = [];
      @Injectable()
      class Users {
        @Inject(() => Groups) groups!: Ref<Groups>;
        @PostConstruct() async open() {
          events.push(this.groups.users === this);
          await turn();
        }
        @PreDestroy() close() {
          events.push('closed');
        }
      }
      @Injectable()
      class Groups {
        @Inject() users!: Users;
        @PostConstruct() open() {
          events.push(this.users.groups === this);
        }
      }
      const container = await start(order === 'forwards' ? [Users, Groups] : [Groups, Users]);
      expect(container.get(Users).groups).toBe(container.get(Groups));
      await container.close();
      expect(events).toEqual([true, true, 'closed']);
    },
  );

  it('can be lazy, and is then built whole from either end', async () => {
    let built = 0;
    @Lazy()
    class Left {
      @Inject(() => Right) right!: Ref<Right>;
      id = built++;
    }
    @Lazy()
    class Right {
      @Inject() left!: Left;
      id = built++;
    }
    for (const first of [Left, Right]) {
      built = 0;
      const container = await start([Left, Right]);
      expect(built).toBe(0);
      container.get<unknown>(first);
      expect(container.get(Left).right.left).toBe(container.get(Left));
      expect(built).toBe(2);
    }
  });
});

describe('a cycle that only shows at run time', () => {
  it.each(['singleton', 'request'])(
    'is named when %s constructors use each other',
    async (scope) => {
      @Scope(scope)
      @Lazy()
      class Hen {
        name = 'hen';
        constructor(@Lazy(() => Egg) egg: Ref<Egg>) {
          this.name = egg.name;
        }
      }
      @Scope(scope)
      @Lazy()
      class Egg {
        name = 'egg';
        constructor(@Lazy() hen: Hen) {
          this.name = hen.name;
        }
      }
      const container = await start([Hen, Egg]);
      await expect(container.runInScope('request', () => container.get(Hen))).rejects.toThrow(
        coded('CIRCULAR_DEPENDENCY', 'Hen → Egg → Hen'),
      );
    },
  );

  it('is named when a prototype makes its own kind without end', async () => {
    @Scope('prototype')
    class Branch {
      constructor(@InjectProvider(() => Branch) branches: BeanProvider<unknown>) {
        branches.get();
      }
      @PostConstruct() grow() {}
    }
    const container = await start([Branch]);
    expect(() => container.get(Branch)).toThrow(coded('CIRCULAR_DEPENDENCY'));
    await expect(container.resolve(Branch)).rejects.toThrow(coded('CIRCULAR_DEPENDENCY'));
  });

  it('is named when a factory awaits its consumer, though it is not declared async', async () => {
    const useFactory = (container: Container) => turn().then(() => container.resolve('api'));
    const boot = start([
      { provide: 'database', useFactory, inject: [Container] },
      { provide: 'api', useFactory: () => ({}), inject: ['database'] },
    ]);
    await expect(boot).rejects.toMatchObject({
      cause: coded('CIRCULAR_DEPENDENCY', "'database' → 'api' → 'database'"),
    });
  });

  it('is named when two constructions that began apart come to await each other', async () => {
    const both = gate();
    const waitFor = (other: string) => async (container: Container) => {
      await both.passed;
      return { other: await container.resolve(other) };
    };
    const container = await start([
      { provide: 'left', useFactory: waitFor('right'), inject: [Container], lazy: true },
      { provide: 'right', useFactory: waitFor('left'), inject: [Container], lazy: true },
    ]);
    const results = Promise.allSettled([container.resolve('left'), container.resolve('right')]);
    both.open();
    const failed = { reason: coded('CIRCULAR_DEPENDENCY') };
    expect(await results).toMatchObject([failed, failed]);
  });

  it('is not seen where a hook opens a scope whose async bean needs the bean of that hook', async () => {
    @Injectable()
    class Database {
      seeded = false;
      constructor(readonly container: Container) {}
      @PostConstruct() async seed() {
        this.seeded = await this.container.runInScope('request', () => true);
      }
    }
    @RequestScope()
    class Transaction {
      begun = false;
      constructor(readonly database: Database) {}
      @PostConstruct() async begin() {
        this.begun = await this.database.container.runInScope('request', () => true);
      }
    }
    const container = await start([Database, Transaction]);
    const transaction = await container.runInScope('request', () => container.get(Transaction));
    expect(transaction).toMatchObject({ begun: true, database: { seeded: true } });
  });
});

describe('a lazy bean', () => {
  it('is built outside the request that first needs it, and outlives it', async () => {
    @RequestScope()
    class Visitor {
      name = 'first';
    }
    let peek!: Promise<string>;
    let closed = 0;
    @Lazy()
    class Cache {
      constructor(visitor: Visitor) {
        peek = Promise.resolve().then(() => visitor.name);
      }
      @PreDestroy() close() {
        closed++;
      }
    }
    const container = await start([Visitor, Cache]);
    await container.runInScope('request', async () => {
      container.get(Cache);
      await expect(peek).rejects.toThrow(coded('SCOPE_NOT_ACTIVE'));
    });
    expect(closed).toBe(0);
  });

  it('is built at boot if it is async and behind a proxy', async () => {
    @Lazy()
    class Index {
      ready = false;
      @PostConstruct() async load() {
        await turn();
        this.ready = true;
      }
    }
    @Injectable()
    class Search {
      constructor(@Lazy() readonly index: Index) {}
    }
    expect((await start([Search, Index])).get(Search).index.ready).toBe(true);
  });

  it('is tried again after it failed', async () => {
    let attempts = 0;
    const useFactory = async () => (++attempts === 1 ? Promise.reject(new Error('down')) : 'up');
    const container = await start([{ provide: 'link', useFactory, lazy: true }]);
    await expect(container.resolve('link')).rejects.toThrow('down');
    expect(await container.resolve('link')).toBe('up');
  });
});

it('orders beans that hold no reference by @DependsOn, at both ends of their lives', async () => {
  const events: string[] = [];
  @Lazy()
  class Schema {
    @PostConstruct() async migrate() {
      await turn();
      events.push('migrated');
    }
    @PreDestroy() close() {
      events.push('schema closed');
    }
  }
  @DependsOn(Schema)
  class Seeder {
    constructor() {
      events.push('seeded');
    }
    @PreDestroy() close() {
      events.push('seeder closed');
    }
  }
  await (await start([Seeder, Schema])).close();
  expect(events).toEqual(['migrated', 'seeded', 'seeder closed', 'schema closed']);
});

it('builds every bean that @DependsOn names, for a consumer that is built on demand', async () => {
  const built: string[] = [];
  abstract class Migration {
    constructor() {
      built.push(new.target.name);
    }
  }
  @Lazy()
  class Tables extends Migration {}
  @Lazy()
  class Indexes extends Migration {}
  @Lazy()
  @DependsOn(Migration)
  class Seeder {}
  (await start([Seeder, Tables, Indexes])).get(Seeder);
  expect(built).toEqual(['Tables', 'Indexes']);
});

it('names a prototype on the path of a cycle that closes through it', async () => {
  @Scope('prototype')
  class Helper {
    constructor(container: Container) {
      container.get('owner');
    }
  }
  @Lazy()
  class Owner {
    constructor(readonly helper: Helper) {}
  }
  const container = await start([{ provide: 'owner', useClass: Owner }, Helper]);
  expect(() => container.get('owner')).toThrow(/Owner.+Helper.+Owner/s);
});
