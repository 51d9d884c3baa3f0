import { setImmediate } from 'node:timers/promises';
import {
  Bean,
  Configuration,
  ContainerClosing,
  ContainerStarted,
  createContainer,
  EventBus,
  EventsModule,
  Injectable,
  Module,
  OnEvent,
  Order,
  PostConstruct,
  PreDestroy,
  Profile,
  RequestScope,
  Scope,
  type Provider,
} from 'beanwire';
import { makePlan } from 'beanwire/extension';
import { beforeEach, expect, it } from 'vitest';

class Placed {}
class PlacedInBulk extends Placed {}
class Cancelled {}

@Module()
class App {}
const app = (providers: Provider[]) => ({ module: App, imports: [EventsModule], providers });
const boot = (...providers: Provider[]) => createContainer(app(providers), { logger: false });

let seen: unknown[];
beforeEach(() => void (seen = []));

it("awaits listeners one at a time, by the method's order, else the bean's, the unnumbered last", async () => {
  @Injectable()
  class A {
    @OnEvent(Placed) last() {
      seen.push('last');
    }
    @OnEvent(Placed) @Order(1) async first() {
      await setImmediate();
      seen.push('first');
    }
  }
  @Injectable()
  @Order(2)
  class B {
    @OnEvent(Placed) second() {
      seen.push('second');
    }
  }
  await using container = await boot(A, B);
  await container.get(EventBus).publish(new Placed());
  expect(seen).toEqual(['first', 'second', 'last']);
});

it('calls the listeners of superclasses too, each once', async () => {
  @Injectable()
  class Listener {
    @OnEvent(Placed) @OnEvent(PlacedInBulk) any(event: Placed) {
      seen.push(event);
    }
    @OnEvent(PlacedInBulk) bulk() {
      seen.push('bulk');
    }
  }
  await using container = await boot(Listener);
  const events = [new Placed(), new PlacedInBulk(), new Cancelled()];
  for (const event of events) await container.get(EventBus).publish(event);
  expect(seen).toStrictEqual([events[0], events[1], 'bulk']);
});

it('finds inherited listeners and those of factories and values, but none that is inactive', async () => {
  class Base {
    @OnEvent(Placed) on() {
      seen.push(this.constructor.name);
    }
  }
  @Injectable()
  class Heir extends Base {}
  @Injectable()
  @Profile('never')
  class Off extends Base {}
  class Made extends Base {}
  class Given extends Base {}
  @Configuration()
  class Beans {
    @Bean() made(): Made {
      return new Made();
    }
  }
  const alias = { provide: 'alias', useExisting: Heir };
  await using container = await boot(
    Heir,
    Off,
    Beans,
    { provide: 'given', useValue: new Given() },
    alias,
  );
  await container.get(EventBus).publish(new Placed());
  expect(seen).toEqual(['Heir', 'Made', 'Given']);
});

it("runs listeners in the publisher's scopes, with async beans prepared", async () => {
  @RequestScope()
  class Trail {
    lines!: string[];
    @PostConstruct() async open() {
      await setImmediate();
      this.lines = [];
    }
    @OnEvent(Placed) on() {
      this.lines.push('own');
    }
  }
  @Injectable()
  class Audit {
    constructor(readonly trail: Trail) {}
    @OnEvent(Placed) @Order(0) on() {
      this.trail.lines.push('audit');
    }
  }
  await using container = await boot(Trail, Audit);
  const request = () =>
    container.runInScope('request', async () => {
      await container.get(EventBus).publish(new Placed());
      return container.get(Trail).lines;
    });
  expect(await Promise.all([request(), request()])).toEqual([
    ['audit', 'own'],
    ['audit', 'own'],
  ]);
});

it('destroys a prototype listener after each event', async () => {
  @Scope('prototype')
  class Once {
    @OnEvent(Placed) on() {
      seen.push('on');
    }
    @PreDestroy() end() {
      seen.push('end');
    }
  }
  await using container = await boot(Once);
  await container.get(EventBus).publish(new Placed());
  expect(seen).toEqual(['on', 'end']);
});

it("rejects with a listener's error, and calls no later one", async () => {
  const error = new Error('no');
  @Injectable()
  class Listener {
    @OnEvent(Placed) async fail() {
      throw error;
    }
    @OnEvent(Placed) later() {
      seen.push('later');
    }
  }
  await using container = await boot(Listener);
  await expect(container.get(EventBus).publish(new Placed())).rejects.toBe(error);
  expect(seen).toEqual([]);
});

it('delivers what a hook publishes, at either end, to a listener that also publishes', async () => {
  @Injectable()
  class Publisher {
    constructor(readonly bus: EventBus) {}
    @PostConstruct() start(): Promise<void> {
      return this.bus.publish(new Placed());
    }
    @PreDestroy() stop() {
      return this.bus.publish(new Placed());
    }
  }
  @Injectable()
  class Listener {
    constructor(readonly bus: EventBus) {}
    @OnEvent(Placed) on() {
      seen.push('placed');
    }
  }
  await (await boot(Publisher, Listener)).close();
  expect(seen).toEqual(['placed', 'placed']);
});

it('waits for a listener that the boot has not built yet', async () => {
  @Injectable()
  class Publisher {
    constructor(readonly bus: EventBus) {}
    @PostConstruct() start(): Promise<void> {
      return this.bus.publish(new Placed());
    }
  }
  @Injectable()
  class Listener {
    constructor(readonly bus: EventBus) {}
    @PostConstruct() async open() {
      await setImmediate();
      seen.push('open');
    }
    @OnEvent(Placed) on() {
      seen.push('placed');
    }
  }
  for (const providers of [
    [Publisher, Listener],
    [Listener, Publisher],
  ])
    await (await boot(...providers)).close();
  expect(seen).toEqual(['open', 'placed', 'open', 'placed']);
});

it('does not await a listener that has a then', async () => {
  @Injectable()
  class Listener {
    // oxlint-disable-next-line unicorn/no-thenable
    then() {}
    @OnEvent(Placed) on() {
      seen.push('placed');
    }
  }
  await using container = await boot(Listener);
  await container.get(EventBus).publish(new Placed());
  expect(seen).toEqual(['placed']);
});

it('announces the start and the shutdown, where one failing listener stops no other', async () => {
  @Injectable()
  class Life {
    @OnEvent(ContainerStarted) started() {
      seen.push('started');
    }
    @OnEvent(ContainerClosing) fail() {
      throw new Error('no');
    }
    @OnEvent(ContainerClosing) closing() {
      seen.push('closing');
    }
    @PreDestroy() end() {
      seen.push('destroyed');
    }
  }
  const container = await boot(Life);
  expect(seen).toEqual(['started']);
  await expect(container.close()).rejects.toThrow('Life.fail() failed: no');
  expect(seen).toEqual(['started', 'closing', 'destroyed']);
});

it.each([Placed, 'placed', null, { id: 1 }])('refuses to publish %o', async (event) => {
  await using container = await boot();
  await expect(container.get(EventBus).publish(event as object)).rejects.toMatchObject({
    code: 'INVALID_EVENT',
  });
});

it('reports a listener with no event class at boot', async () => {
  @Injectable()
  class Listener {
    @OnEvent(undefined as never) on() {}
  }
  await expect(boot(Listener)).rejects.toThrow(/@OnEvent on on .*give it the class of an event/s);
});

it('warns of listeners when nothing imports the module, and needs no scopes when something does', () => {
  @Injectable()
  class Listener {
    @OnEvent(Placed) on() {}
  }
  expect(makePlan([{ module: App, providers: [Listener] }]).warnings).toEqual([
    {
      code: 'MISSING_MODULE',
      message: expect.stringContaining('add EventsModule to the imports of App'),
    },
  ]);
  expect(makePlan([app([Listener])])).toMatchObject({ warnings: [], usesScopes: false });
});
