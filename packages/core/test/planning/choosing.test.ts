import {
  AnyOf,
  Bean,
  Configuration,
  Container,
  defineQualifier,
  Fallback,
  Inject,
  Injectable,
  InjectAll,
  InjectMap,
  InjectProvider,
  Not,
  Optional,
  Order,
  Primary,
  Priority,
  Profile,
  provide,
  Qualifier,
  scan,
  Tags,
  token,
  Where,
  type BeanProvider,
  type Provider,
} from 'beanwire';
import { describe, expect, it } from 'vitest';
import { boot, moduleOf, problemCodes, warnings } from './boot.js';
import { Dao, InMemory, Vendor } from './daos/dao.js';

const namesOf = (beans: Iterable<object>) => [...beans].map((bean) => bean.constructor.name);

describe('two @Bean methods of one type', () => {
  class Pool {
    constructor(readonly url: string) {}
  }
  @Configuration()
  class Pools {
    @Bean() reader(): Pool {
      return new Pool('replica');
    }
    @Bean() writer(): Pool {
      return new Pool('main');
    }
  }

  it("are told apart by a parameter's name, the property it is assigned to, or a qualifier", async () => {
    @Injectable()
    class Store {
      readonly writer: Pool;
      constructor(
        readonly reader: Pool,
        pool: Pool,
        @Qualifier('writer') readonly other: Pool,
      ) {
        this.writer = pool;
      }
    }
    const { reader, writer, other } = (await boot([Pools, Store])).get(Store);
    expect([reader.url, writer.url, other.url]).toEqual(['replica', 'main', 'main']);
  });

  it("are told apart by the name of a @Bean method's parameter", async () => {
    @Configuration()
    class Urls {
      @Bean() url(writer: Pool): string {
        return writer.url;
      }
    }
    expect((await boot([Pools, Urls])).get('url')).toBe('main');
  });

  it.each(['ab', 'abcdefghijkl'])('are never told apart by one character of %s', async (names) => {
    @Injectable()
    class Store {
      constructor(readonly a: Pool) {}
    }
    const pools = names
      .split('')
      .map((name) => provide(name, { fallback: true, useValue: new Pool(name) }));
    expect(await problemCodes([...pools, Store])).toEqual(['AMBIGUOUS_BEAN']);
  });

  it('warn when a name that a bundler may change overrules a later step', async () => {
    const ranked = provide(Pool, { name: 'ranked', priority: 1, useValue: new Pool('ranked') });
    @Injectable()
    class ByParameter {
      readonly url: string;
      constructor(reader: Pool) {
        this.url = reader.url;
      }
    }
    @Injectable()
    class ByProperty {
      constructor(readonly reader: Pool) {}
    }
    expect(await warnings([Pools, ranked, ByParameter])).toEqual([
      expect.stringMatching(
        /FRAGILE_NAME.*gets reader.*would then get ranked.*@Qualifier\('reader'\)/,
      ),
    ]);
    expect(await warnings([Pools, ranked, ByProperty])).toEqual([]);
    expect(await warnings([Pools, ByParameter])).toEqual([]);
  });
});

it('injects a bean that is a Map or an array as itself, next to a map of other beans', async () => {
  class Rates extends Map<string, number> {}
  abstract class Plugin {}
  class Search extends Plugin {}
  const LIMITS = token<Map<string, number>>('LIMITS');
  const HOSTS = token<string[]>('HOSTS');
  const [limits, hosts] = [new Map([['a', 1]]), ['x']];
  @Injectable()
  class Consumer {
    @Inject() rates!: Rates;
    @Inject(LIMITS) limits!: Map<string, number>;
    @Qualifier('LIMITS') byName!: Map<string, number>;
    @Inject(HOSTS) hosts!: string[];
    @InjectMap(Plugin) plugins!: Map<string, Plugin>;
  }
  const values = [provide(LIMITS, { useValue: limits }), provide(HOSTS, { useValue: hosts })];
  const container = await boot([Rates, Search, Consumer, ...values]);
  const consumer = container.get(Consumer);
  expect(consumer.rates).toBe(container.get(Rates));
  expect(consumer.limits).toBe(limits);
  expect(consumer.byName).toBe(limits);
  expect(consumer.hosts).toBe(hosts);
  expect([...consumer.plugins]).toEqual([['search', container.get(Search)]]);
});

describe('a bean that injects its own type', () => {
  abstract class Service {}
  @Primary()
  class First extends Service {
    @Inject() first!: Service;
    @Qualifier('first') self!: Service;
    @InjectAll(Service) all!: Service[];
  }
  class Second extends Service {
    @Inject() second!: Service;
  }

  it('gets the other, even if it is primary or the field bears its own name', async () => {
    const container = await boot([First, Second]);
    expect(container.get(First).first).toBe(container.get(Second));
    expect(container.get(Second).second).toBe(container.get(First));
  });

  it('gets itself through a qualifier', async () => {
    const first = (await boot([First, Second])).get(First);
    expect(first.self).toBe(first);
  });

  it('gets itself when alone, but never in a collection', async () => {
    const first = (await boot([First])).get(First);
    expect(first.first).toBe(first);
    expect(first.all).toEqual([]);
  });
});

describe('five beans with three labels', () => {
  const [Q1, Q2, Q3] = [defineQualifier('Q1'), defineQualifier('Q2'), defineQualifier('Q3')];
  abstract class Step {}
  const MARKED = token<Step>('MARKED');
  @Q1()
  @Q2()
  @Tags('q1', 'q2')
  @Injectable({ provides: MARKED })
  class A extends Step {}
  @Q2()
  @Q3()
  @Tags('q2', 'q3')
  @Injectable({ provides: MARKED })
  class B extends Step {}
  @Q1()
  @Q2()
  @Q3()
  @Tags('q1', 'q2', 'q3')
  @Injectable({ provides: MARKED })
  class C extends Step {}
  @Q3()
  @Tags('q3')
  @Injectable({ provides: MARKED })
  class D extends Step {}
  @Q1()
  @Tags('q1')
  class E extends Step {}
  @Configuration()
  class Selections {
    @Bean() chosen(@InjectAll(Step) @AnyOf(Q2(), Q3()) steps: Step[]): Step[] {
      return steps;
    }
  }
  class Consumer {
    @InjectAll(Step) @Q2() @Q3() both!: Step[];
    @InjectAll(Step) @Tags('q2') @Tags('q3') bothTags!: Step[];
    @InjectAll(Step) @AnyOf(Q2(), Q3()) either!: Step[];
    @InjectMap(Step) @Tags('q2', 'q3') tagged!: Map<string, Step>;
    @InjectAll(MARKED) marked!: Step[];
    @Qualifier('chosen') published!: Step[];
    @InjectAll(Step) @Where(({ tags }) => tags.some((tag) => tag !== 'q1')) where!: Step[];
    @InjectAll(Step) @Not(Q1()) not!: Step[];
  }
  const consumer = async () => (await boot([A, B, C, D, E, Selections, Consumer])).get(Consumer);

  it('keeps the beans that pass all filters of a point', async () => {
    const { both, bothTags, not } = await consumer();
    expect([both, bothTags, not].map(namesOf)).toEqual([
      ['B', 'C'],
      ['B', 'C'],
      ['B', 'D'],
    ]);
  });

  it.each(['either', 'tagged', 'marked', 'published', 'where'] as const)(
    'selects the first four as %s',
    async (field) => {
      expect(namesOf((await consumer())[field].values())).toEqual(['A', 'B', 'C', 'D']);
    },
  );
});

describe('one of two scanned DAOs', () => {
  const scanned = () => scan(new URL('./daos/', import.meta.url));
  async function picked(...decorators: PropertyDecorator[]) {
    class Consumer {
      @Inject(Dao) dao!: Dao;
    }
    for (const decorate of decorators) decorate(Consumer.prototype, 'dao');
    return (await boot([...(await scanned()), Consumer])).get(Consumer).dao.constructor.name;
  }

  it('is found with the other, in path order', async () => {
    expect((await scanned()).map(({ name }) => name)).toEqual(['MemoryDao', 'SqlDao']);
  });
  it('is picked by a bare qualifier', async () =>
    expect(await picked(Qualifier())).toBe('MemoryDao'));
  it('is picked by a valued one', async () =>
    expect(await picked(Qualifier('mem'))).toBe('MemoryDao'));
  it('is picked by a custom one', async () => expect(await picked(InMemory())).toBe('MemoryDao'));
  it("is picked by another library's decorator", async () =>
    expect(await picked(Vendor('acme'))).toBe('MemoryDao'));
  it('is picked by the lower priority', async () => expect(await picked()).toBe('SqlDao'));

  it('is picked by name through Container', async () => {
    @Injectable()
    class Consumer {
      constructor(readonly container: Container) {}
    }
    const { container } = (await boot([...(await scanned()), Consumer])).get(Consumer);
    expect(container.get(Dao, { name: 'memoryDao' }).constructor.name).toBe('MemoryDao');
  });

  it('is picked by a profile', async () => {
    const container = await boot(await scanned(), { profiles: ['offline'] });
    expect(namesOf(container.getAll(Dao))).toEqual(['MemoryDao']);
  });

  it('is picked by being primary, over a priority', async () => {
    const [memory, sql] = await scanned();
    const container = await boot([{ provide: memory!, useClass: memory!, primary: true }, sql!]);
    expect(container.get(Dao)).toBeInstanceOf(memory);
  });
});

it('picks one serializer of four by two qualifiers', async () => {
  const serializers = ['order', 'user'].flatMap((what) =>
    ['url', 'json'].map((how) => ({
      provide: 'serializer',
      useValue: `${what} ${how}`,
      qualifiers: [what, how],
    })),
  );
  class Consumer {
    @Inject('serializer') @Qualifier('order') @Qualifier('url') serializer!: string;
  }
  expect((await boot([...serializers, Consumer])).get(Consumer).serializer).toBe('order url');
});

it('injects numbers by name, a zero too', async () => {
  @Configuration()
  class Waits {
    @Bean() maxWait(): number {
      return 30;
    }
    @Bean() minWait(): number {
      return 0;
    }
  }
  @Injectable()
  class Retry {
    constructor(
      @Qualifier('maxWait') readonly max: number,
      @Qualifier('minWait') readonly min: number = 5,
    ) {}
  }
  expect((await boot([Waits, Retry])).get(Retry)).toMatchObject({ max: 30, min: 0 });
});

describe('three payment providers', () => {
  abstract class Payment {}
  @Injectable('visa')
  @Order(2)
  class Visa extends Payment {}
  @Injectable('masterpass')
  @Primary()
  class Masterpass extends Payment {}
  @Injectable('bitcoin')
  @Priority(1)
  class Bitcoin extends Payment {}
  const payments = [Visa, Masterpass, Bitcoin];

  it('give one by name, and the primary otherwise', async () => {
    class Checkout {
      @Qualifier('visa') named!: Payment;
      @Inject() bitcoin!: Payment;
      @InjectProvider(Payment) @Qualifier('bitcoin') later!: BeanProvider<Payment>;
    }
    const container = await boot([...payments, Checkout]);
    const { named, bitcoin, later } = container.get(Checkout);
    expect(namesOf([named, bitcoin, later.get()])).toEqual(['Visa', 'Masterpass', 'Bitcoin']);
    expect(container.get(Payment)).toBeInstanceOf(Masterpass);
  });

  it('are listed by order, else priority, and mapped in registration order', async () => {
    class Checkout {
      @InjectAll(Payment) list!: Payment[];
      @InjectMap(Payment) map!: Map<string, Payment>;
    }
    const container = await boot([...payments, Checkout]);
    const { list, map } = container.get(Checkout);
    expect(namesOf(list)).toEqual(['Bitcoin', 'Visa', 'Masterpass']);
    expect(container.getAll(Payment)).toEqual(list);
    expect([...map.keys()]).toEqual(['visa', 'masterpass', 'bitcoin']);
  });

  it('make a failed lookup say why', async () => {
    class Cash extends Payment {}
    const container = await boot([Visa, Cash]);
    expect(() => container.get(Payment)).toThrow(/2 match: cash, visa.*pass \{ name: 'cash' \}/s);
    expect(() => container.get(Payment, { name: 'vsia' })).toThrow(/did you mean 'visa'/i);
    expect(() => container.get(undefined as never)).toThrow(
      expect.objectContaining({ code: 'UNKNOWN_TYPE' }),
    );
  });
});

describe('the last step', () => {
  class Mailer {}
  class LoudMailer extends Mailer {}
  class Consumer {
    @Inject() it!: Mailer;
  }

  it('prefers the bean under exactly the token to a subclass', async () => {
    expect((await boot([LoudMailer, Mailer, Consumer])).get(Consumer).it.constructor).toBe(Mailer);
  });

  it("then prefers the one in the consumer's module", async () => {
    const own = new Mailer();
    const other = moduleOf('Other', { providers: [Mailer], exports: [Mailer] });
    const providers = [{ provide: Mailer, useValue: own }, Consumer];
    expect((await boot(moduleOf('App', { imports: [other], providers }))).get(Consumer).it).toBe(
      own,
    );
  });

  it('never lets one provider of a token replace another in silence', async () => {
    const twice = [1, 2].map(() => ({ provide: Mailer, useClass: LoudMailer }));
    expect(await problemCodes([...twice, Consumer])).toEqual(['AMBIGUOUS_BEAN']);
  });
});

describe('an alias', () => {
  abstract class Cache {}
  @Order(1)
  class RedisCache extends Cache {}
  class MemoryCache extends Cache {}

  it('is the same bean as its target, and is collected once', async () => {
    class Consumer {
      @Inject() one!: Cache;
      @InjectMap(Cache) all!: Map<string, Cache>;
    }
    const container = await boot([
      { provide: Cache, useExisting: RedisCache },
      MemoryCache,
      RedisCache,
      Consumer,
    ]);
    const { one, all } = container.get(Consumer);
    expect(one).toBe(container.get(RedisCache));
    expect([...all.keys()].toSorted()).toEqual(['memoryCache', 'redisCache']);
  });

  it("has its target's order", async () => {
    const aliases = [MemoryCache, RedisCache].map((useExisting) => ({
      provide: 'caches',
      useExisting,
    }));
    const container = await boot([...aliases, MemoryCache, RedisCache]);
    expect(namesOf(container.getAll<Cache>('caches'))).toEqual(['RedisCache', 'MemoryCache']);
  });

  it('is reported once when it leads nowhere or to itself', async () => {
    const user: Provider = { provide: 'user', useFactory: (a) => a, inject: ['a'] };
    const a = { provide: 'a', useExisting: 'b' };
    expect(await problemCodes([a, user])).toEqual(['MISSING_BEAN']);
    expect(await problemCodes([a, { provide: 'b', useExisting: 'a' }, user])).toEqual([
      'CIRCULAR_DEPENDENCY',
    ]);
    expect(await problemCodes([{ provide: 'a', useExisting: 'a' }, user])).toEqual([
      'CIRCULAR_DEPENDENCY',
    ]);
  });
});

it('leaves a default value standing at an optional point', async () => {
  @Profile('prod')
  class Metrics {}
  @Injectable()
  class Consumer {
    @Optional() @Inject('port') port = 80;
    constructor(
      @Optional() @Inject('host') readonly host = 'localhost',
      @Optional() readonly metrics?: Metrics,
    ) {}
  }
  const consumer = (await boot([Metrics, Consumer])).get(Consumer);
  expect(consumer).toEqual({ port: 80, host: 'localhost', metrics: undefined });
});

it('lets a fallback yield to exactly one other bean', async () => {
  abstract class Clock {}
  @Fallback()
  class SystemClock extends Clock {}
  class FakeClock extends Clock {}
  expect((await boot([SystemClock])).get(Clock)).toBeInstanceOf(SystemClock);
  expect((await boot([SystemClock, FakeClock])).get(Clock)).toBeInstanceOf(FakeClock);
});

it('compares the values of a custom qualifier deeply', async () => {
  const Region = defineQualifier<{ code: string }>('Region');
  const hosts = ['eu', 'us'].map((code) => ({
    provide: 'host',
    useValue: code,
    qualifiers: Region({ code }),
  }));
  const user: Provider = {
    provide: 'user',
    useFactory: (...args) => args,
    inject: [
      { token: 'host', qualifier: Region({ code: 'us' }) },
      { token: 'host', all: true },
      { token: 'host', qualifier: Region({ code: 'cn' }), optional: true },
    ],
  };
  expect((await boot([...hosts, user])).get('user')).toEqual(['us', ['eu', 'us'], undefined]);
});
