import { EventEmitter } from 'node:events';
import {
  Bean,
  Component,
  Conditional,
  Configuration,
  DependsOn,
  Inject,
  Injectable,
  InjectMap,
  Module,
  Optional,
  PostConstruct,
  Primary,
  Profile,
  Qualifier,
  Repository,
  scan,
  Scope,
  Service,
  token,
  type Provider,
} from 'beanwire';
import { makePlan } from 'beanwire/extension';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { boot, moduleOf, namedClass, problemCodes, warnings } from './boot.js';

afterEach(() => void vi.unstubAllEnvs());

describe('a name', () => {
  class Base {}
  class Index {
    @InjectMap(Base) all!: Map<string, Base>;
  }
  const namesOf = async (...providers: Provider[]) => [
    ...(await boot([...providers, Index])).get(Index).all.keys(),
  ];

  it('is the given one, else the method, the class or the token', async () => {
    @Injectable('given')
    class Named extends Base {}
    @Configuration()
    class Config {
      @Bean() method(): Base {
        return new Base();
      }
    }
    const value = { provide: token('TOKEN'), useValue: new Base() };
    const classes = [namedClass('UserService', Base), namedClass('URLParser', Base)];
    expect(await namesOf(Named, Config, ...classes, value)).toEqual([
      'given',
      'method',
      'userService',
      'URLParser',
      'TOKEN',
    ]);
  });

  it('gets a suffix when it is derived and taken', async () => {
    const [first, second] = [namedClass('Job', Base), namedClass('Job', Base)];
    const given = { provide: Base, useClass: Base, name: 'job' };
    expect(await namesOf(first, second)).toEqual(['job', 'job#2']);
    expect(await namesOf(first, second, given)).toEqual(['job#2', 'job#3', 'job']);
    const container = await boot([first, second]);
    expect(container.get(Base, { name: 'job' })).toBeInstanceOf(first);
    expect(container.get(Base, { name: 'job#2' })).toBeInstanceOf(second);
  });

  it('may be given twice only in different modules, and not within one map', async () => {
    const job = { provide: Base, useClass: Base, name: 'job' };
    expect(await problemCodes([job, { ...job }, Index])).toEqual(['DUPLICATE_BEAN']);
    const imports = [moduleOf('Other', { providers: [job], exports: [Base] })];
    expect((await boot(moduleOf('App', { imports, providers: [job] }))).getAll(Base)).toHaveLength(
      2,
    );
    expect(await problemCodes(moduleOf('App', { imports, providers: [job, Index] }))).toEqual([
      'DUPLICATE_BEAN',
    ]);
  });
});

it('never infers a platform class as a type', async () => {
  class Bus extends EventEmitter {}
  class Table extends Map {}
  const container = await boot([Bus, Table]);
  expect([EventEmitter, Map, Object].flatMap((type) => container.getAll<unknown>(type))).toEqual(
    [],
  );
});

describe('a configuration', () => {
  class Client {}

  it('applies bean decorators to its methods, and calls between them stay plain', async () => {
    @Configuration()
    class Config {
      @Bean() @Scope('prototype') fresh(): Client {
        return new Client();
      }
      @Bean() @Primary() shared(): Client {
        return new Client();
      }
      @Bean() copy(): Client {
        return this.shared();
      }
      @Bean() @Profile('prod') live(): Client {
        return new Client();
      }
      @Bean({ provides: Client }) async connected() {
        return new Client();
      }
    }
    const container = await boot([Config]);
    const named = (name: string) => container.get(Client, { name });
    expect(named('fresh')).not.toBe(named('fresh'));
    expect(container.get(Client)).toBe(named('shared'));
    expect(named('copy')).not.toBe(named('shared'));
    expect(named('connected')).toBeInstanceOf(Client);
    expect(container.getAll(Client)).toHaveLength(4);
  });

  it('takes its beans with it when it is inactive', async () => {
    @Configuration()
    @Profile('prod')
    class Config {
      @Bean() client(@Inject('absent') _absent: string): Client {
        return new Client();
      }
    }
    expect((await boot([Config])).getAll(Client)).toEqual([]);
  });
});

describe('a subclass', () => {
  class Clock {}
  class Store {}
  @Injectable('parent')
  @Scope('prototype')
  @Qualifier('label')
  @Primary()
  class Parent {
    @Inject() store!: Store;
    started = false;
    constructor(readonly clock: Clock) {}
    @PostConstruct() start() {
      this.started = true;
    }
  }

  it('inherits points, hooks and scope', async () => {
    class Child extends Parent {}
    const container = await boot([Clock, Store, Child]);
    expect(container.get(Child)).toEqual({
      clock: expect.any(Clock),
      store: expect.any(Store),
      started: true,
    });
    expect(container.get(Child)).not.toBe(container.get(Child));
  });

  it('inherits no name, qualifier or primary', async () => {
    @Injectable()
    class Child extends Parent {}
    class Consumer {
      @Qualifier('label') labelled!: Parent;
      @Qualifier('parent') named!: Parent;
      @Inject() child!: Parent;
    }
    const consumer = (await boot([Clock, Store, Child, Parent, Consumer])).get(Consumer);
    expect(Object.values(consumer).map((bean) => bean.constructor)).toEqual([
      Parent,
      Parent,
      Parent,
    ]);
  });

  it("never gets its parent's arguments for parameters of its own", async () => {
    class Required extends Parent {
      constructor(_store: Store) {
        super(new Clock());
      }
    }
    class Defaulted extends Parent {
      constructor(readonly own = new Store()) {
        super(new Clock());
      }
    }
    expect(await problemCodes([Clock, Store, Required, Defaulted])).toEqual([
      'UNKNOWN_TYPE',
      'UNKNOWN_TYPE',
    ]);
  });
});

describe('a condition', () => {
  @Profile('dev', 'test')
  class Local {}
  @Profile('default')
  class Plain {}
  const active = async (profiles?: string[]) => {
    const container = await boot([Local, Plain], { profiles });
    return [Local, Plain].filter((type) => container.getAll(type).length > 0);
  };

  it('holds if any of its expressions does, and default holds when nothing is set', async () => {
    expect(await active(['test'])).toEqual([Local]);
    expect(await active(['prod'])).toEqual([]);
    expect(await active([])).toEqual([Plain]);
  });

  it('reads BEANWIRE_PROFILES unless the option is given', async () => {
    vi.stubEnv('BEANWIRE_PROFILES', 'eu, dev');
    expect(await active(undefined)).toEqual([Local]);
    expect(await active([])).toEqual([Plain]);
  });

  it('refuses profiles that are not a list of names', async () => {
    await expect(active('dev' as never)).rejects.toMatchObject({ code: 'INVALID_OPTIONS' });
  });

  it('sees the profiles and the environment', async () => {
    @Conditional(({ profiles, env }) => profiles.includes('eu') && env.FEATURE === 'on')
    class Feature {}
    expect((await boot([Feature], { profiles: ['eu'] })).getAll(Feature)).toHaveLength(0);
    vi.stubEnv('FEATURE', 'on');
    expect((await boot([Feature], { profiles: ['eu'] })).getAll(Feature)).toHaveLength(1);
  });

  it('turns a module off, with its mistakes and what only it imports', async () => {
    const [only, shared] = ['only', 'shared'].map((name) =>
      moduleOf(name, { providers: [{ provide: 'found', useValue: name }] }),
    );
    @Profile('dev')
    @Module({ imports: [only!, shared!], providers: [undefined as never] })
    class Tools {}
    const app = moduleOf('App', { imports: [Tools, shared!] });
    expect((await boot(app)).getAll('found')).toEqual(['shared']);
    expect(await problemCodes(app, { profiles: ['dev'] })).toEqual(['INVALID_PROVIDER']);
  });
});

describe('a module', () => {
  class Mailer {}
  class Consumer {
    @Inject() mailer!: Mailer;
  }
  const mail = moduleOf('Mail', { providers: [Mailer], exports: [Mailer] });
  const appWith = (...imports: ReturnType<typeof moduleOf>[]) =>
    moduleOf('App', { imports, providers: [Consumer] });

  it.each([
    ['a token', { exports: [Mailer] }],
    ['a whole module', { exports: [mail] }],
  ])('passes on %s', async (_, metadata) => {
    const container = await boot(appWith(moduleOf('Middle', { imports: [mail], ...metadata })));
    expect(container.get(Consumer).mailer).toBe(container.get(Mailer));
  });

  it('passes nothing on by itself, nor while it is inactive', async () => {
    expect(await problemCodes(appWith(moduleOf('Middle', { imports: [mail] })))).toEqual([
      'NOT_IMPORTED',
    ]);
    const off = moduleOf('Off', { imports: [mail], exports: [mail] });
    Profile('never')(off);
    expect(await problemCodes(appWith(off, moduleOf('Middle', { imports: [mail] })))).toEqual([
      'NOT_IMPORTED',
    ]);
  });

  it('may export a bean that is inactive', async () => {
    @Profile('prod')
    class Metrics {}
    expect(
      (await boot(moduleOf('App', { providers: [Metrics], exports: [Metrics] }))).getAll(Metrics),
    ).toEqual([]);
  });

  it('is one module for each dynamic module object', async () => {
    const module = moduleOf('Queue', {});
    const [a, b] = ['a', 'b'].map((useValue) => ({
      module,
      providers: [{ provide: 'queue', useValue }],
    }));
    const app = moduleOf('App', { imports: [a!, b!, moduleOf('Other', { imports: [a!] })] });
    expect((await boot(app)).getAll('queue')).toEqual(['a', 'b']);
  });

  it('gets a warning, and a bean of its own, for a class that another module provides', async () => {
    const app = moduleOf('App', { imports: [mail], providers: [Mailer, Consumer] });
    expect(await warnings(app)).toEqual([
      expect.stringMatching(/DUPLICATE_PROVIDER.*App and Mail/),
    ]);
    expect((await boot(app)).getAll(Mailer)).toHaveLength(2);
  });

  it('may depend on beans that it does not see', async () => {
    const built: string[] = [];
    const hidden = moduleOf('Hidden', {
      providers: ['a', 'b'].map((name) => ({
        provide: 'migration',
        lazy: true,
        useFactory: () => built.push(name),
      })),
    });
    @DependsOn('migration')
    class Server {
      constructor() {
        built.push('server');
      }
    }
    await boot(moduleOf('App', { imports: [moduleOf('Web', { providers: [Server] }), hidden] }));
    expect(built).toEqual(['a', 'b', 'server']);
  });
});

it('does not take a folder that is named like a script for one', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'scan-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  await mkdir(join(folder, 'chart.js'));
  expect(await scan(folder)).toEqual([]);
});

it('names a folder that cannot be scanned', async () => {
  await expect(scan(new URL('./absent/', import.meta.url))).rejects.toMatchObject({
    code: 'SCAN_FAILED',
    message: expect.stringContaining('absent'),
  });
});

it('records a role for each kind of class, which only the graph shows', () => {
  const decorators = [Injectable, Component, Service, Repository, Configuration];
  const providers = decorators.map((decorate) => {
    const type = namedClass(decorate.name);
    decorate()(type);
    return type;
  });
  const { definitions } = makePlan([moduleOf('App', { providers })]).containers[0]!;
  expect(definitions.slice(0, 5).map(({ role }) => role)).toEqual([
    'injectable',
    'component',
    'service',
    'repository',
    'configuration',
  ]);
});

it('finds a bean by its token, its class, its superclasses and all that it provides', async () => {
  abstract class Base {}
  const [KEY, NAMED] = [Symbol('key'), token('NAMED')];
  @Injectable({ provides: NAMED })
  class Own extends Base {}
  const container = await boot([{ provide: 'text', useClass: Own, provides: KEY }]);
  const found = ['text', Own, Base, NAMED, KEY].map((type) => container.get<unknown>(type));
  expect(new Set(found)).toEqual(new Set([expect.any(Own)]));
});

it("lets a provider's options overrule the class's decorators", async () => {
  @Injectable({ name: 'declared', scope: 'prototype' })
  class Job {}
  const container = await boot([
    { provide: Job, useClass: Job, name: 'given', scope: 'singleton' },
  ]);
  expect(container.get(Job, { name: 'given' })).toBe(container.get(Job));
});

it('initialises a configuration, then fills the points of its @Bean method', async () => {
  class Clock {}
  class Report {}
  @Configuration()
  class Config {
    @Inject() clock!: Clock;
    seen: unknown[] = [];
    @PostConstruct() start() {
      this.seen.push(this.clock);
    }
    @Bean() report(
      @InjectMap(Clock) all: Map<string, Clock>,
      @Optional() @Inject('absent') absent = 'default',
    ): Report {
      this.seen.push([...all.keys()], absent);
      return new Report();
    }
  }
  expect((await boot([Config, Clock])).get(Config).seen).toEqual([
    expect.any(Clock),
    ['clock'],
    'default',
  ]);
});

it('exports, for one token, every bean of that type that the module sees', async () => {
  abstract class Plugin {}
  const [own, imported] = ['Own', 'Imported'].map((name) => namedClass(name, Plugin as never));
  const inner = moduleOf('Inner', { providers: [imported!], exports: [imported!] });
  const outer = moduleOf('Outer', { imports: [inner], providers: [own!], exports: [Plugin] });
  class Host {
    @InjectMap(Plugin) plugins!: Map<string, Plugin>;
  }
  const { plugins } = (await boot(moduleOf('App', { imports: [outer], providers: [Host] }))).get(
    Host,
  );
  expect([...plugins.keys()]).toEqual(['imported', 'own']);
});

it('lists the module of every bean in the plan, built-in ones too', () => {
  const { beans, containers } = makePlan([moduleOf('App', { providers: [namedClass('Job')] })]);
  const homes = new Set(beans.map(({ definition }) => definition.module));
  expect(new Set(containers[0]!.modules)).toEqual(homes);
});
