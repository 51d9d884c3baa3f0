import {
  Container,
  Injectable,
  InjectProvider,
  Lazy,
  PostConstruct,
  PreDestroy,
  RequestScope,
  type BeanProvider,
} from 'beanwire';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { coded, gate, never, recordLog, start, turn } from './start.js';

let events: string[];
beforeEach(() => void (events = []));
const note = (event: string) => () => void events.push(event);

class Hooked {
  @PostConstruct() open() {
    events.push(`+${this.constructor.name}`);
  }
  @PreDestroy() close() {
    events.push(`-${this.constructor.name}`);
  }
}

describe('hooks', () => {
  it('run superclass first on the way up, subclass first on the way down, and once', async () => {
    class Child extends Hooked {
      @PostConstruct() override open() {
        events.push('overridden');
      }
      @PostConstruct() warm() {
        events.push('warm');
      }
      @PreDestroy() cool() {
        events.push('cool');
      }
    }
    await (await start([Child])).close();
    expect(events).toEqual(['overridden', 'warm', 'cool', '-Child']);
  });

  const disposable = () => ({
    end: note('method'),
    [Symbol.asyncDispose]: note('asyncDispose'),
    [Symbol.dispose]: note('dispose'),
  });

  it.each([
    [
      'a hook',
      { useFactory: () => Object.assign(new Hooked(), disposable()), destroy: 'end' },
      ['+Hooked', '-Hooked'],
    ],
    ['a named method', { useFactory: disposable, destroy: 'end' }, ['method']],
    ['a function', { useFactory: disposable, destroy: note('function') }, ['function']],
    ['asyncDispose', { useFactory: disposable }, ['asyncDispose']],
    ['dispose', { useFactory: () => ({ [Symbol.dispose]: note('dispose') }) }, ['dispose']],
    ['nothing, if destroy is false', { useFactory: disposable, destroy: false as const }, []],
    ['nothing, for a value', { useValue: Object.assign(new Hooked(), disposable()) }, []],
  ])('end a bean by %s, once, though another factory returns it', async (_, form, expected) => {
    const container = await start([
      { provide: 'bean', ...form },
      { provide: 'again', useFactory: (bean) => bean, inject: ['bean'] },
    ]);
    await container.close();
    expect(events).toEqual(expected);
  });

  it('do not close the container from within when a factory returns it', async () => {
    const container = await start(
      [{ provide: 'locator', useFactory: (it) => it, inject: [Container] }],
      { shutdownTimeout: 50 },
    );
    await expect(container.close()).resolves.toBeUndefined();
  });

  it('do not await a value', async () => {
    const promise = never();
    const container = await start([
      { provide: 'promise', useValue: promise },
      { provide: 'holder', useFactory: (value) => [value], inject: ['promise'] },
    ]);
    expect(container.get<unknown[]>('holder')[0]).toBe(promise);
  });

  it('destroy a consumer first, though it reached the other bean later', async () => {
    @Lazy()
    class Pool extends Hooked {}
    @Injectable()
    class Api extends Hooked {
      constructor(@InjectProvider(Pool) readonly pools: BeanProvider<Pool>) {
        super();
      }
    }
    const container = await start([Api, Pool]);
    container.get(Api).pools.get();
    await container.close();
    expect(events).toEqual(['+Api', '+Pool', '-Api', '-Pool']);
  });
});

describe('close', () => {
  it('waits for running work, may be called twice, and then refuses every use', async () => {
    @RequestScope()
    class Visit extends Hooked {}
    @Injectable()
    class Api extends Hooked {
      constructor(readonly visit: Visit) {
        super();
      }
    }
    const container = await start([Api, Visit]);
    const { visit } = container.get(Api);
    const slow = gate();
    const running = container.runInScope('request', () =>
      slow.passed.then(() => container.get(Visit)),
    );
    const closings = [container.close(), container[Symbol.asyncDispose]()];
    await turn();
    slow.open();
    await Promise.all([running, ...closings]);
    expect(events).toEqual(['+Api', '+Visit', '-Visit', '-Api']);

    const closed = coded('CONTAINER_CLOSED');
    expect(() => container.get(Api)).toThrow(closed);
    expect(() => container.getAll(Api)).toThrow(closed);
    expect(() => container.openScope('request')).toThrow(closed);
    expect(() => visit.open()).toThrow(closed);
    await expect(container.resolve(Api)).rejects.toThrow(closed);
    await expect(container.runInScope('request', () => {})).rejects.toThrow(closed);
  });

  it('cuts off work that never ends, and still destroys its beans', async () => {
    @RequestScope()
    class Visit extends Hooked {}
    const container = await start([Hooked, Visit], { shutdownTimeout: 20 });
    void container.runInScope('request', () => (container.get(Visit), never()));
    await expect(container.close()).rejects.toMatchObject({
      errors: [coded('SHUTDOWN_TIMEOUT', 'Work in a request scope')],
    });
    expect(events).toEqual(['+Hooked', '+Visit', '-Visit', '-Hooked']);
  });

  it('destroys a bean whose construction finishes after the cut-off', async () => {
    const [connected, destroyed] = [gate(), gate()];
    const useFactory = async () => connected.passed.then(() => ({}));
    const container = await start(
      [{ provide: 'link', useFactory, lazy: true, destroy: destroyed.open }],
      { shutdownTimeout: 20 },
    );
    const late = container.resolve('link');
    await expect(container.close()).rejects.toThrow('cut off');
    connected.open();
    await expect(late).rejects.toThrow(coded('CONTAINER_CLOSED'));
    await destroyed.passed;
  });

  it('goes on past a hook that is stuck on a construction', async () => {
    @RequestScope()
    class Visit extends Hooked {}
    @RequestScope()
    class Outbox {
      constructor(
        readonly visit: Visit,
        @InjectProvider('link') readonly links: BeanProvider<unknown>,
      ) {}
      @PreDestroy() flush() {
        return this.links.resolve();
      }
    }
    const link = { provide: 'link', useFactory: async () => never(), scope: 'request' };
    const container = await start([Visit, Outbox, link], { shutdownTimeout: 20 });
    await container.runInScope('request', () => container.get(Outbox));
    expect(events).toEqual(['+Visit', '-Visit']);
  });
});

describe('a boot', () => {
  it.each([
    [
      'throws',
      (cause: Error) => {
        throw cause;
      },
    ],
    ['rejects', (cause: Error) => turn().then(() => Promise.reject(cause))],
  ])('whose hook %s destroys what was finished, and shows the path', async (_, fail) => {
    const cause = new Error('refused');
    class Config extends Hooked {}
    class Pool extends Hooked {}
    @Injectable()
    class Database {
      constructor(_config: Config, _pool: Pool) {}
      @PostConstruct() connect() {
        return fail(cause);
      }
      @PreDestroy() close() {
        events.push('-Database');
      }
    }
    @Injectable()
    class Api extends Hooked {
      constructor(_database: Database) {
        super();
      }
    }
    await expect(start([Api, Database, Config, Pool])).rejects.toMatchObject({
      code: 'BEAN_CREATION_FAILED',
      message: 'Could not create Database (AppModule): refused\nPath: Api → Database',
      cause,
    });
    expect(events).toEqual(['+Config', '+Pool', '-Pool', '-Config']);
  });

  it('keeps its own error when a destroy hook fails too', async () => {
    const { lines, logger } = recordLog();
    const boot = start(
      [
        {
          provide: 'pool',
          useFactory: () => ({}),
          destroy: () => Promise.reject(new Error('busy')),
        },
        {
          provide: 'api',
          useFactory: () => Promise.reject(new Error('refused')),
          inject: ['pool'],
        },
      ],
      { logger },
    );
    await expect(boot).rejects.toThrow(coded('BEAN_CREATION_FAILED', 'refused'));
    expect(lines).toEqual(["The destroy option of 'pool' failed: busy"]);
  });

  it('never injects the undefined that a factory returned', async () => {
    const boot = start([
      { provide: 'key', useFactory: () => {} },
      { provide: 'api', useFactory: () => ({}), inject: ['key'] },
    ]);
    await expect(boot).rejects.toMatchObject({ cause: coded('UNDEFINED_BEAN', 'key') });
  });

  it('refuses a destroy option that names no method', async () => {
    const boot = start([{ provide: 'pool', useFactory: () => ({}), destroy: 'ned' }]);
    await expect(boot).rejects.toMatchObject({ cause: coded('INVALID_PROVIDER', "'ned'") });
  });

  it('names a slow hook after 10 s, and goes on waiting', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const connected = gate();
    class Database {
      @PostConstruct() connect() {
        return connected.passed;
      }
    }
    const { lines, logger } = recordLog();
    const boot = start([Database], { logger });
    await turn();
    vi.advanceTimersByTime(9_999);
    expect(lines).toEqual([]);
    vi.advanceTimersByTime(1);
    expect(lines).toEqual(['The boot is still waiting for Database.connect().']);
    connected.open();
    await boot;
  });
});
