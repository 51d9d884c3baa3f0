import {
  Bean,
  ConfigModule,
  Configuration,
  defineConfig,
  defineInterceptorBinding,
  EventBus,
  EventsModule,
  Inject,
  InjectAll,
  Injectable,
  InjectMap,
  Interval,
  Logger,
  Module,
  OnEvent,
  Optional,
  Order,
  PreDestroy,
  Primary,
  Profile,
  Qualifier,
  RequestScope,
  ScheduleModule,
  Scope,
  token,
  type ModuleMetadata,
} from 'beanwire';
import { RUNTIME } from 'beanwire/extension';
import { Test, type TestingModuleBuilder } from 'beanwire/testing';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';

const testing = (metadata: ModuleMetadata) => Test.createTestingModule(metadata);
const problems = (builder: TestingModuleBuilder) =>
  builder.compile().then(
    () => expect.unreachable(),
    (error) =>
      error.problems.map((p: { code: string; message: string }) => `${p.code} ${p.message}`),
  );

@Injectable()
class Mailer {
  constructor(@Inject('SMTP') _smtp: unknown) {
    throw new Error('The original was built.');
  }
}
@Injectable()
class Signup {
  constructor(readonly mailer: Mailer) {}
}
@Module({ providers: [Mailer, Signup, { provide: 'FROM', useValue: 'shop' }] })
class MailModule {}

abstract class Payment {}
@Injectable('visa')
@Primary()
@Qualifier('card')
@Order(2)
class Visa extends Payment {}
@Injectable('cash')
@Order(1)
class Cash extends Payment {}
@Injectable('gift')
@Order(3)
class Gift extends Payment {}

describe('overrideProvider', () => {
  it('replaces a private bean, which is not built and needs nothing any more', async () => {
    const fake = {};
    await using module = await testing({ imports: [MailModule] })
      .overrideProvider(Mailer)
      .useValue(fake)
      .compile();
    expect(module.get(Signup).mailer).toBe(fake);
  });

  it("wires a class in the original's module, and runs its hooks", async () => {
    const ended = vi.fn();
    @Injectable()
    class Fake {
      constructor(@Inject('FROM') readonly from: string) {}
      @PreDestroy() end() {
        ended();
      }
    }
    const module = await testing({ imports: [MailModule] })
      .overrideProvider(Mailer)
      .useClass(Fake)
      .compile();
    expect(module.get(Signup).mailer).toEqual({ from: 'shop' });
    await module.close();
    expect(ended).toHaveBeenCalledOnce();
  });

  it('awaits an async factory, and lets the later override win', async () => {
    await using module = await testing({ imports: [MailModule] })
      .overrideProvider(Mailer)
      .useValue('earlier')
      .overrideProvider(Mailer)
      .useFactory({ factory: async (from: string) => ({ from }), inject: ['FROM'] })
      .compile();
    expect(module.get(Signup).mailer).toEqual({ from: 'shop' });
  });

  it('reaches into dynamic modules and @Bean methods, whose factories never run', async () => {
    const factory = vi.fn();
    @Configuration()
    class Beans {
      @Bean() cash(): Cash {
        return factory();
      }
    }
    class Db {}
    const dynamic = { module: Db, providers: [Beans, { provide: 'DB', useFactory: factory }] };
    await using module = await testing({ imports: [dynamic] })
      .overrideProvider('DB')
      .useValue(null)
      .overrideProvider(Cash)
      .useValue('coins')
      .compile();
    expect([module.get('DB'), module.get(Payment)]).toEqual([null, 'coins']);
    expect(factory).not.toHaveBeenCalled();
  });

  it("keeps a named bean's standing", async () => {
    @Injectable()
    class Till {
      @Inject() one!: Payment;
      @Qualifier('card') card!: Payment;
      @InjectAll(Payment) all!: Payment[];
      @InjectMap(Payment) byName!: Map<string, Payment>;
    }
    await using module = await testing({ providers: [Visa, Cash, Gift, Till] })
      .overrideProvider(Payment, { name: 'visa' })
      .useValue('fake')
      .compile();
    const { one, card, all, byName } = module.get(Till);
    expect([one, card, byName.get('visa')]).toEqual(['fake', 'fake', 'fake']);
    expect(all).toEqual([expect.any(Cash), 'fake', expect.any(Gift)]);
  });

  it('tells namesakes apart by their suffix', async () => {
    const providers = [1, 2, 3].map((useValue) => ({ provide: 'n', useValue }));
    await using module = await testing({ providers })
      .overrideProvider('n', { name: 'n' })
      .useValue(10)
      .overrideProvider('n', { name: 'n#3' })
      .useValue(30)
      .compile();
    expect(module.getAll('n')).toEqual([10, 2, 30]);
  });

  it('prefers the bean provided under exactly its token', async () => {
    await using module = await testing({ providers: [Cash, { provide: Payment, useClass: Gift }] })
      .overrideProvider(Payment)
      .useValue('fake')
      .compile();
    expect(module.getAll(Payment)).toEqual([expect.any(Cash), 'fake']);
  });

  it.each(['request', 'session'])('keeps %s scope', async (scope) => {
    @Scope(scope)
    class Cart {
      count = 0;
    }
    @Scope(scope)
    class User {
      name = 'real';
    }
    @Injectable()
    class Shop {
      constructor(
        readonly cart: Cart,
        readonly user: User,
      ) {}
    }
    await using module = await testing({ providers: [Cart, User, Shop] })
      .overrideProvider(Cart)
      .useClass(
        class {
          count = 10;
        },
      )
      .overrideProvider(User)
      .useValue({ name: 'fake' })
      .compile();
    const { cart, user } = module.get(Shop);
    const visit = () => module.runInScope(scope, () => [++cart.count, user.name]);
    expect([await visit(), await visit()]).toEqual([
      [11, 'fake'],
      [11, 'fake'],
    ]);
    expect(() => user.name).toThrow(expect.objectContaining({ code: 'SCOPE_NOT_ACTIVE' }));
  });

  it('spares an overridden config its check, and not the others', async () => {
    const A = defineConfig(z.object({ UNSET_A: z.string() }));
    const B = defineConfig(z.object({ UNSET_B: z.string() }));
    const builder = testing({ imports: [ConfigModule.forRoot({ configs: [A, B], files: [] })] })
      .overrideProvider(A)
      .useValue({ UNSET_A: 'a' });
    await expect(builder.compile()).rejects.toThrow(/1 problem with the settings:\n- UNSET_B/);
    await using module = await builder.overrideProvider(B).useValue({}).compile();
    expect(module.get(A)).toEqual({ UNSET_A: 'a' });
  });

  it("calls the listeners of a replacement, and not the original's", async () => {
    class Ping {}
    const heard: string[] = [];
    @Injectable()
    class Real {
      @OnEvent(Ping) real() {
        heard.push('real');
      }
    }
    @Injectable()
    class Fake {
      @OnEvent(Ping) fake() {
        heard.push('fake');
      }
    }
    await using module = await testing({ imports: [EventsModule], providers: [Real] })
      .overrideProvider(Real)
      .useClass(Fake)
      .compile();
    await module.get(EventBus).publish(new Ping());
    expect(heard).toEqual(['fake']);
  });
});

const answersAll = (target: object): object =>
  new Proxy(target, { get: () => answersAll(() => {}), apply: () => answersAll(() => {}) });

describe.each([
  // oxlint-disable-next-line unicorn/no-thenable
  ['with a then', () => ({ then() {} })],
  ['that is a promise', () => new Promise(() => {})],
  ['that answers every property', () => answersAll({})],
  ['that is also callable', () => answersAll(() => {})],
])('a mock %s arrives untouched', (kind, make) => {
  const ways: Record<string, (mock: object) => TestingModuleBuilder> = {
    useValue: (mock) =>
      testing({ imports: [MailModule] })
        .overrideProvider(Mailer)
        .useValue(mock),
    useMocker: (mock) => testing({ providers: [Signup] }).useMocker(() => mock),
  };
  if (kind !== 'that is a promise') {
    ways.useFactory = (mock) =>
      testing({ imports: [MailModule] })
        .overrideProvider(Mailer)
        .useFactory({ factory: () => mock });
  }
  it.each(Object.keys(ways))('through %s', async (way) => {
    const mock = make();
    await using module = await ways[way]!(mock).compile();
    expect(module.get(Signup).mailer === mock).toBe(true);
  });
});

describe('a wrong override', () => {
  @Injectable()
  @Profile('prod')
  class Live {}
  const URL = token('MAIL_URL');
  const app = () => testing({ providers: [Visa, Cash, Live, { provide: URL, useValue: '' }] });

  it.each([
    [
      'MAILER_URL',
      undefined,
      "overrideProvider('MAILER_URL') matches no bean.\nDid you mean MAIL_URL?",
    ],
    [token('MAIL_URL'), undefined, 'Another token has that name: MAIL_URL.'],
    [Mailer, undefined, 'import the module that has it'],
    [Live, undefined, 'Live (TestModule) is inactive'],
    [Payment, 'vias', 'The beans of that type are named visa, cash.'],
    [
      Payment,
      undefined,
      "matches 2 beans: visa (TestModule), cash (TestModule).\nFix: name one, as in overrideProvider(Payment, { name: 'visa' }).",
    ],
  ])('is explained: case %#', async (key, name, text) => {
    const found = await problems(app().overrideProvider(key, { name }).useValue({}));
    expect(found).toEqual([expect.stringMatching(/^INVALID_OVERRIDE /)]);
    expect(found[0]).toContain(text);
  });

  it('is refused at once if it is malformed', async () => {
    const invalid = expect.objectContaining({ code: 'INVALID_OVERRIDE' });
    expect(() => app().overrideProvider(undefined as never)).toThrow(invalid);
    expect(() => app().overrideProvider(Cash).useValue(undefined)).toThrow(invalid);
    expect(() =>
      app()
        .overrideProvider(Cash)
        .useClass({} as never),
    ).toThrow(invalid);
    expect(() =>
      app()
        .overrideProvider(Cash)
        .useFactory((() => 1) as never),
    ).toThrow(invalid);
    expect(() => app().overrideProvider(Cash, { nmae: 'x' } as never)).toThrow(/"name"/);
    expect(() => testing(MailModule as never)).toThrow(/imports: \[AppModule\]/);
    await expect(
      app()
        .overrideModule(MailModule)
        .useModule(undefined as never)
        .compile(),
    ).rejects.toEqual(invalid);
  });
});

describe('overrideModule', () => {
  @Module({ providers: [{ provide: 'DB', useValue: 'fake' }], exports: ['DB'] })
  class FakeDb {}
  const connect = vi.fn();
  class DbModule {
    static forRoot = () => ({
      module: DbModule,
      providers: [{ provide: 'DB', useFactory: connect }],
      exports: ['DB'],
    });
  }
  const db = DbModule.forRoot();
  @Module({ imports: [db], exports: [db] })
  class Shared {}
  const app = () =>
    testing({
      imports: [Shared],
      providers: [{ provide: 'user', useFactory: (x) => x, inject: ['DB'] }],
    });

  it.each([
    ['class', DbModule],
    ['object', db],
  ])('replaces a re-exported dynamic module by its %s', async (_, key) => {
    await using module = await app().overrideModule(key).useModule(FakeDb).compile();
    expect(module.get('user')).toBe('fake');
    expect(connect).not.toHaveBeenCalled();
  });

  it('reports a module that nothing imports', async () => {
    class Sharde {}
    const builder = app()
      .overrideModule(Sharde)
      .useModule(FakeDb)
      .overrideModule(DbModule.forRoot())
      .useModule(FakeDb);
    expect(await problems(builder)).toEqual([
      expect.stringMatching(/^INVALID_OVERRIDE overrideModule\(DbModule\).*\n.*forRoot/),
      expect.stringMatching(/^INVALID_OVERRIDE overrideModule\(Sharde\).*\nDid you mean Shared/),
    ]);
  });

  it('can keep scheduled jobs still', async ({ onTestFinished }) => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    @Injectable()
    class Jobs {
      @Interval(5) run() {}
    }
    await using _ = await testing({ imports: [ScheduleModule], providers: [Jobs] })
      .overrideModule(ScheduleModule)
      .useModule(FakeDb)
      .compile();
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('useMocker', () => {
  it('is asked once for each required token, and excuses a missing aspect', async () => {
    const Transactional = defineInterceptorBinding('Transactional');
    @Injectable()
    class Orders {
      constructor(
        readonly mailer: Mailer,
        @Optional() readonly cash: Cash,
      ) {}
      @Transactional() place() {
        return 'placed';
      }
    }
    const mocker = vi.fn(() => ({}));
    await using module = await testing({ providers: [Orders, Signup] })
      .useMocker(mocker)
      .compile();
    expect(mocker.mock.calls).toEqual([[Mailer]]);
    expect(module.get(Orders).mailer).toBe(module.get(Mailer));
    expect(module.get(Orders).place()).toBe('placed');
  });

  it('leaves a token that it declines missing', async () => {
    expect(await problems(testing({ providers: [Signup] }).useMocker(() => undefined))).toEqual([
      expect.stringMatching(/^MISSING_BEAN/),
    ]);
  });
});

describe('a testing module', () => {
  it('shares nothing with another, even of the same builder', async () => {
    @Module({ providers: [Cash] })
    class App {}
    const builder = testing({ imports: [App] });
    const overridden = testing({ imports: [App] })
      .overrideProvider(Cash)
      .useValue('fake');
    const [a, b, c] = await Promise.all([
      builder.compile(),
      overridden.compile(),
      builder.compile(),
    ]);
    expect(a.get(Cash)).not.toBe(c.get(Cash));
    expect(b.get(Cash)).toBe('fake');
    await Promise.all([a.close(), b.close()]);
    expect(c.get(Cash)).toBeInstanceOf(Cash);
    await c.close();
  });

  it("has a container's methods, and the given profiles", async () => {
    const ended = vi.fn();
    @RequestScope()
    class Visit {}
    @Scope('prototype')
    @Profile('test')
    class Draft {
      @PreDestroy() end() {
        ended();
      }
    }
    await using module = await testing({ providers: [Visit, Draft] })
      .withProfiles('test')
      .compile();
    expect(module.profiles).toEqual(['test']);
    await module.destroy(await module.resolve(Draft));
    expect(ended).toHaveBeenCalledOnce();
    await using scope = module.openScope('request');
    const [visit, bound] = await scope.run(
      () => [module.get(Visit), module.bind(() => module.get(Visit))] as const,
    );
    expect(bound()).toBe(visit);
  });

  it('logs only when asked to, and lets a test replace the Logger', async () => {
    @Injectable()
    class Talker {
      constructor(log: Logger) {
        log.warn('hello');
      }
    }
    const builder = () => testing({ providers: [Talker] });
    await using quiet = await builder().compile();
    expect(quiet.get(RUNTIME).log.level).toBe('silent');
    const warn = vi.fn();
    await (await builder().withLogger({ warn }).compile()).close();
    await (await builder().overrideProvider(Logger).useValue({ warn }).compile()).close();
    expect(warn.mock.calls).toEqual([[{ bean: 'talker' }, 'hello'], ['hello']]);
  });
});
