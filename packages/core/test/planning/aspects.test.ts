import {
  applyDecorators,
  Aspect,
  Bean,
  Configuration,
  defineInterceptorBinding,
  Inject,
  Injectable,
  Lazy,
  Order,
  PostConstruct,
  PreDestroy,
  Profile,
  Qualifier,
  RequestScope,
  Scope,
  Service,
  type Invocation,
} from 'beanwire';
import { beforeEach, expect, it } from 'vitest';
import { boot, moduleOf, problemCodes, warnings } from './boot.js';

const Logged = defineInterceptorBinding<{ level?: string }>('Logged');
const Timed = defineInterceptorBinding('Timed');
let log: string[];
beforeEach(() => void (log = []));

@Aspect(Logged)
@Profile('!test')
class LoggingAspect {
  invoke(call: Invocation<{ level?: string }>) {
    log.push([call.method, ...call.args, call.options.level].filter(Boolean).join(' '));
    return call.proceed();
  }
}

@Logged({ level: 'info' })
class Calculator {
  readonly #offset = 0;
  get zero() {
    return this.#offset;
  }
  add(a: number, b: number) {
    return a + b + this.#offset;
  }
  @Logged({ level: 'debug' }) double(a: number) {
    return this.add(a, a);
  }
  async later() {
    return 'done';
  }
}

it('keeps a synchronous method synchronous, and an asynchronous one a promise', async () => {
  const calculator = (await boot([Calculator, LoggingAspect])).get(Calculator);
  expect(calculator.add(1, 2)).toBe(3);
  await expect(calculator.later()).resolves.toBe('done');
  expect(calculator.zero).toBe(0);
  expect(log).toEqual(['add 1 2 info', 'later info']);
});

it("intercepts calls on this, and lets a method's options replace its class's", async () => {
  (await boot([Calculator, LoggingAspect])).get(Calculator).double(2);
  expect(log).toEqual(['double 2 debug', 'add 2 2 info']);
});

it('leaves a bean looking like an instance of its class', async () => {
  const calculator = (await boot([Calculator, LoggingAspect])).get(Calculator);
  expect(calculator).toBeInstanceOf(Calculator);
  expect(calculator.constructor.name).toBe('Calculator');
  expect(Object.keys(calculator)).toEqual([]);
  expect([calculator.add.name, calculator.add.length]).toEqual(['add', 2]);
});

it('is off in one container while it is on in another, and never touches the class', async () => {
  const on = await boot([Calculator, LoggingAspect]);
  const off = await boot([Calculator, LoggingAspect], { profiles: ['test'] });
  off.get(Calculator).add(1, 1);
  new Calculator().add(2, 2);
  on.get(Calculator).add(3, 3);
  expect(log).toEqual(['add 3 3 info']);
  expect(Reflect.get(off.get(Calculator), 'add')).toBe(Reflect.get(Calculator.prototype, 'add'));
});

it('nests aspects by order across bindings, lowest outermost, with changed arguments', async () => {
  const wrapper = (label: string) =>
    class {
      invoke(call: Invocation) {
        return `${label}(${String(call.proceed([`${String(call.args[0])}${label}`]))})`;
      }
    };
  @Aspect(Logged)
  @Order(3)
  class Inner extends wrapper('c') {}
  @Aspect(Timed)
  @Order(2)
  class Middle extends wrapper('b') {}
  @Aspect(Logged)
  @Order(1)
  class Outer extends wrapper('a') {}
  class Echo {
    @Logged @Timed() say(text: string) {
      return text;
    }
  }
  expect((await boot([Inner, Echo, Middle, Outer])).get(Echo).say('')).toBe('a(b(c(abc)))');
});

it('lets an aspect proceed again, through the aspects within it', async () => {
  @Aspect(Timed)
  @Order(0)
  class Retry {
    invoke(call: Invocation) {
      try {
        return call.proceed();
      } catch {
        return call.proceed();
      }
    }
  }
  class Flaky {
    calls = 0;
    @Timed() @Logged() run() {
      if (++this.calls === 1) throw new Error('once');
      return this.calls;
    }
  }
  expect((await boot([Flaky, LoggingAspect, Retry])).get(Flaky).run()).toBe(2);
  expect(log).toEqual(['run', 'run']);
});

it('applies in every module, without being exported', async () => {
  const imports = [
    moduleOf('Math', { providers: [Calculator] }),
    moduleOf('Logs', { providers: [LoggingAspect] }),
  ];
  (await boot(moduleOf('App', { imports }))).get(Calculator).add(1, 2);
  expect(log).toHaveLength(1);
});

it('works in a stereotype, also one nested in another', async () => {
  const Worker = () => applyDecorators(Service(), Scope('prototype'), Logged());
  const NightWorker = () => applyDecorators(Worker(), Qualifier('night'));
  @Worker()
  class Day {
    work() {}
  }
  @NightWorker()
  class Night {
    patrol() {}
  }
  class Rota {
    @Inject(Night) @Qualifier('night') night!: Night;
  }
  const container = await boot([Day, Night, Rota, LoggingAspect]);
  container.get(Day).work();
  container.get(Rota).night.patrol();
  expect(log).toEqual(['work', 'patrol']);
  expect(container.get(Day)).not.toBe(container.get(Day));
  expect(container.get(Night)).not.toBe(container.get(Night));
});

it('is inherited, by new and overriding methods too, where a qualifier is not', async () => {
  @Logged()
  @Qualifier('base')
  class Base {
    inherited() {}
    overridden() {}
  }
  class Child extends Base {
    override overridden() {
      super.overridden();
    }
    added() {}
  }
  const child = (await boot([Child, LoggingAspect])).get(Child);
  child.inherited();
  child.overridden();
  child.added();
  expect(log).toEqual(['inherited', 'overridden', 'added']);
  class Consumer {
    @Qualifier('base') base!: Base;
  }
  expect(await problemCodes([Child, LoggingAspect, Consumer])).toEqual(['MISSING_BEAN']);
});

it('applies to what a factory returns, and to a whole bean from its @Bean method', async () => {
  class Client {
    send() {}
  }
  @Configuration()
  class Config {
    @Bean() @Logged({ level: 'wire' }) client(): Client {
      return new Client();
    }
  }
  const container = await boot([
    Config,
    LoggingAspect,
    { provide: 'made', useFactory: () => new Calculator() },
  ]);
  container.get(Client).send();
  container.get<Calculator>('made').add(1, 2);
  expect(log).toEqual(['send wire', 'add 1 2 info']);
});

it('intercepts an object once when a factory returns it again', async () => {
  const again = {
    provide: 'again',
    useFactory: (calculator: Calculator) => calculator,
    inject: [Calculator],
  };
  (await boot([Calculator, again, LoggingAspect])).get<Calculator>('again').add(1, 2);
  expect(log).toEqual(['add 1 2 info']);
});

it('may have any scope, and may inject a bean that it intercepts', async () => {
  @Aspect(Logged)
  @RequestScope()
  class Counting {
    calls = 0;
    constructor(readonly calculator: Calculator) {}
    invoke(call: Invocation) {
      log.push(`call ${++this.calls}`);
      return call.proceed();
    }
  }
  const container = await boot([Calculator, Counting]);
  await container.runInScope('request', () => container.get(Calculator).double(1));
  await container.runInScope('request', () => container.get(Calculator).add(1, 1));
  expect(log).toEqual(['call 1', 'call 2', 'call 1']);
});

it('is ready before, and ends after, the beans that it intercepts', async () => {
  @Injectable()
  class Job {
    @PostConstruct() start() {
      this.work();
    }
    @PreDestroy() stop() {
      this.work();
    }
    @Logged() work() {}
  }
  @Aspect(Logged)
  @Lazy()
  class Connected extends LoggingAspect {
    @PostConstruct() async open() {
      log.push('open');
    }
    @PreDestroy() close() {
      log.push('close');
    }
  }
  await (await boot([Job, Connected])).close();
  expect(log).toEqual(['open', 'work', 'work', 'close']);
});

it('is never silently off', async () => {
  expect(await problemCodes([Calculator])).toEqual(['MISSING_ASPECT']);
  await expect(boot([{ provide: 'made', useFactory: () => new Calculator() }])).rejects.toThrow(
    /no aspect is registered/,
  );
  expect(
    await warnings([LoggingAspect, { provide: Calculator, useValue: new Calculator() }]),
  ).toEqual([expect.stringContaining('ASPECT_NOT_APPLIED')]);
});

it('intercepts a shared object once, however many requests its factory returns it to', async () => {
  const shared = { send() {} };
  @Configuration()
  class Config {
    @Bean('client') @RequestScope() @Logged() client() {
      return shared;
    }
  }
  const container = await boot([Config, LoggingAspect]);
  const send = () => container.get<typeof shared>('client').send();
  await container.runInScope('request', send);
  await container.runInScope('request', send);
  expect(log).toEqual(['send', 'send']);
});

it("leaves alone the functions that a factory's result only holds", async () => {
  @Logged()
  class Repository {
    readonly entity = Calculator;
    create() {
      return new this.entity();
    }
  }
  const made = { provide: Repository, useFactory: () => new Repository() };
  const repository = (await boot([made, LoggingAspect])).get(Repository);
  expect(repository.create()).toBeInstanceOf(Calculator);
  expect(log).toEqual(['create']);
});

it("tells an aspect its target, and lets it answer in the method's place", async () => {
  @Aspect(Timed)
  class Stub {
    invoke({ target, options }: Invocation) {
      return { target, options };
    }
  }
  class Clock extends Map {
    @Timed() now(): unknown {
      throw new Error('not reached');
    }
  }
  const clock = (await boot([Clock, Stub])).get(Clock);
  expect(clock.now()).toEqual({ target: clock, options: {} });
});
