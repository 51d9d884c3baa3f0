import {
  Injectable,
  InjectProvider,
  Module,
  PostConstruct,
  PreDestroy,
  RequestScope,
  Scope,
  type BeanProvider,
} from 'beanwire';
import { makePlan } from 'beanwire/extension';
import { beforeEach, expect, it } from 'vitest';
import { coded, start, turn } from './start.js';

let closed: unknown[];
beforeEach(() => void (closed = []));

class Closing {
  @PreDestroy() close() {
    closed.push(this);
  }
}

@Scope('prototype')
class Blade extends Closing {}

@Scope('prototype')
class Saw extends Closing {
  constructor(readonly blade: Blade) {
    super();
  }
}

@Injectable()
class Workshop {
  constructor(@InjectProvider(Saw) readonly saws: BeanProvider<Saw>) {}
}

const names = () => closed.map((bean) => bean!.constructor.name);

it('is new for each point, and ends right after its holder', async () => {
  @RequestScope()
  class Job extends Closing {
    constructor(
      readonly first: Blade,
      readonly second: Blade,
    ) {
      super();
    }
  }
  const container = await start([Blade, Job]);
  const job = await container.runInScope('request', () => container.get(Job));
  expect(job.first).not.toBe(job.second);
  expect(names()).toEqual(['Job', 'Blade', 'Blade']);
});

it('ends with the request in which a provider made it', async () => {
  const container = await start([Blade, Saw, Workshop]);
  const { saws } = container.get(Workshop);
  await container.runInScope('request', async () => {
    expect(saws.get()).not.toBe(await saws.resolve());
    expect(closed).toEqual([]);
  });
  expect(names()).toEqual(['Saw', 'Blade', 'Saw', 'Blade']);
});

it('has request scopes opened for it, when a provider makes it', () => {
  @Module({ providers: [Blade, Saw, Workshop] })
  class AppModule {}
  expect(makePlan([AppModule]).usesScopes).toBe(true);
});

it('otherwise belongs to the caller, who ends it once', async () => {
  const container = await start([Blade, Saw, Workshop]);
  const { saws } = container.get(Workshop);
  const afterRequest = await container.runInScope('request', () =>
    container.bind(() => saws.get()),
  );
  const lookedUp = await container.runInScope('request', () => container.get(Saw));
  const mine = [saws.get(), afterRequest(), lookedUp];
  await container.close();
  expect(closed).toEqual([]);
  for (const saw of [...mine, ...mine]) await container.destroy(saw);
  expect(names()).toEqual(['Saw', 'Blade', 'Saw', 'Blade', 'Saw', 'Blade']);
});

it('leaves alone what the caller does not own', async () => {
  const container = await start([Blade, Saw, Closing]);
  for (const bean of [container.get(Closing), container.get(Saw).blade, {}, undefined, 1]) {
    await container.destroy(bean);
  }
  expect(closed).toEqual([]);
});

it('gives up its parts when its own construction fails', async () => {
  const useFactory = () => {
    throw new Error('bent');
  };
  const container = await start([
    Blade,
    { provide: 'tool', useFactory, inject: [Blade], scope: 'prototype' },
  ]);
  expect(() => container.get('tool')).toThrow('bent');
  await expect(container.resolve('tool')).rejects.toThrow('bent');
  expect(names()).toEqual(['Blade', 'Blade']);
});

it('must be awaited if it is async', async () => {
  @Scope('prototype')
  class Kiln {
    hot = false;
    @PostConstruct() async heat() {
      await turn();
      this.hot = true;
    }
  }
  const container = await start([Kiln]);
  expect(() => container.get(Kiln)).toThrow(coded('BEAN_NOT_READY'));
  const [one, other] = await Promise.all([container.resolve(Kiln), container.resolve(Kiln)]);
  expect([one.hot, other.hot, one === other]).toEqual([true, true, false]);
});

it.each([0, 1, 2, 3, 4, 5])('passes %i constructor arguments, in order', async (count) => {
  @Scope('prototype')
  class Collector {
    readonly args: unknown[];
    constructor(...args: unknown[]) {
      this.args = args;
    }
  }
  const names = Array.from({ length: count }, (_, index) => `value${index}`);
  const container = await start([
    { provide: Collector, useClass: Collector, inject: names },
    ...names.map((name) => ({ provide: name, useValue: name })),
  ]);
  expect(container.get(Collector).args).toEqual(names);
});

it('disposes a nested prototype that only its instance makes disposable', async () => {
  let disposed = 0;
  @Scope('prototype')
  class Handle {
    [Symbol.dispose] = () => disposed++;
  }
  @Scope('prototype')
  class Reader {
    constructor(readonly handle: Handle) {}
  }
  @RequestScope()
  class Upload {
    constructor(readonly reader: Reader) {}
  }
  const container = await start([Handle, Reader, Upload]);
  await container.runInScope('request', () => container.get(Upload));
  expect(disposed).toBe(1);
  await container.destroy(container.get(Reader));
  expect(disposed).toBe(2);
});
