import {
  ApplicationScope,
  createContainer,
  Cron,
  Injectable,
  Interval,
  Module,
  PostConstruct,
  PreDestroy,
  RequestScope,
  ScheduleModule,
  SessionScope,
  type ContainerOptions,
  type Provider,
} from 'beanwire';
import { makePlan, startRuntime } from 'beanwire/extension';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

@Module({ imports: [ScheduleModule] })
class App {}
const boot = (providers: Provider[], options: ContainerOptions = {}) =>
  createContainer({ module: App, providers }, { logger: false, ...options });
const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

let seen: unknown[];
beforeEach(() => {
  seen = [];
  vi.useFakeTimers({ now: new Date('2031-03-29T00:00:00Z') });
});
afterEach(() => void vi.useRealTimers());

it('keeps to the local time of its zone across a change of clocks', async () => {
  @Injectable()
  class Jobs {
    @Cron('0 9 * * *', { timeZone: 'Europe/Paris' }) run() {
      seen.push(new Date().toISOString());
    }
  }
  const container = await boot([Jobs]);
  await vi.advanceTimersByTimeAsync(48 * 3_600_000);
  await container.close();
  expect(seen).toEqual(['2031-03-29T08:00:00.000Z', '2031-03-30T07:00:00.000Z']);
  expect(vi.getTimerCount()).toBe(0);
});

it('gives each run its own request beans, and destroys them', async () => {
  let count = 0;
  @RequestScope()
  class Unit {
    id = 0;
    @PostConstruct() async open() {
      this.id = ++count;
    }
    @PreDestroy() end() {
      seen.push(`end ${this.id}`);
    }
  }
  @Injectable()
  class Jobs {
    constructor(readonly unit: Unit) {}
    @Interval(100) run() {
      seen.push(`run ${this.unit.id}`);
    }
  }
  await using _ = await boot([Unit, Jobs]);
  await vi.advanceTimersByTimeAsync(200);
  expect(seen).toEqual(['run 1', 'end 1', 'run 2', 'end 2']);
});

it('skips a run while the last one goes on, whichever decorator started it', async () => {
  const start = Date.now();
  @Injectable()
  class Jobs {
    @Interval(1000) @Cron('* * * * * *') async run() {
      seen.push(Date.now() - start);
      await wait(2500);
    }
  }
  const container = await boot([Jobs]);
  await vi.advanceTimersByTimeAsync(6900);
  await container.close();
  expect(seen).toEqual([1000, 4000]);
});

it('logs a failed run, and runs again', async () => {
  const err = new Error('no');
  @Injectable()
  class Jobs {
    @Interval(100) run() {
      throw err;
    }
  }
  const logger = { warn: vi.fn(), error: vi.fn() };
  await using _ = await boot([Jobs], { logger });
  await vi.advanceTimersByTimeAsync(200);
  const line = [
    { err, bean: 'jobs', reqId: expect.any(String) },
    'The scheduled run of Jobs.run() failed.',
  ];
  expect(logger.error.mock.calls).toEqual([line, line]);
});

@Injectable()
class Slow {
  @Interval(100) async run() {
    await wait(1000);
    seen.push('done');
  }
  @PreDestroy() end() {
    seen.push('destroyed');
  }
}

it('lets a run finish before shutdown destroys anything', async () => {
  const container = await boot([Slow]);
  await vi.advanceTimersByTimeAsync(100);
  await Promise.all([container.close(), vi.advanceTimersByTimeAsync(5000)]);
  expect(seen).toEqual(['done', 'destroyed']);
});

it('names a run that outlasts the shutdown timeout', async () => {
  const container = await boot([Slow], { shutdownTimeout: 50 });
  await vi.advanceTimersByTimeAsync(100);
  await Promise.all([
    expect(container.close()).rejects.toThrow('Slow.run() was still running'),
    vi.advanceTimersByTimeAsync(60),
  ]);
});

it('runs the job of a bean that containers share once', async () => {
  @ApplicationScope()
  class Jobs {
    @Interval(100) run() {
      seen.push('run');
    }
  }
  const root = { module: App, providers: [Jobs] };
  const runtime = await startRuntime(makePlan([root, root]), { logger: false });
  await vi.advanceTimersByTimeAsync(100);
  await runtime.close();
  expect(seen).toEqual(['run']);
});

it('reports every bad schedule as a wiring problem', async () => {
  @Injectable()
  class Jobs {
    @Interval(0) zero() {}
    @Interval(2 ** 31) long() {}
    @Cron('* * * * *', { timezone: 'UTC' } as never) slip() {}
    @Cron('61 * * * *') minute() {}
    @Cron('') empty() {}
    @Cron('2040-01-01T00:00:00') date() {}
    @Cron('0 0 30 2 *') never() {}
    @Cron('* * * * *', { timeZone: 'Mars/Base' }) zone() {}
  }
  @SessionScope()
  class Cart {
    @Interval(5) run() {}
  }
  const { problems } = await boot([Jobs, Cart]).catch((error) => error);
  expect(problems.map((p: { code: string; message: string }) => `${p.code} ${p.message}`)).toEqual(
    [
      /^INVALID_SCHEDULE Cart.run\(\) .*session scope/,
      /^INVALID_DECORATOR .*slip .*give it only the option timeZone/s,
      /^INVALID_DECORATOR .*long .*give it a number of ms/s,
      /^INVALID_DECORATOR .*zero .*give it a number of ms/s,
      /^INVALID_SCHEDULE Jobs.date\(\) .*is not valid/,
      /^INVALID_SCHEDULE Jobs.empty\(\) .*is not valid/,
      /^INVALID_SCHEDULE Jobs.minute\(\) .*"61 \* \* \* \*", which is not valid/,
      /^INVALID_SCHEDULE Jobs.never\(\) .*never comes due/,
      /^INVALID_SCHEDULE Jobs.zone\(\) .*"Mars\/Base"/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});
