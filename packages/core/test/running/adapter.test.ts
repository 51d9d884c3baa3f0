import {
  ApplicationScope,
  Injectable,
  Module,
  PostConstruct,
  PreDestroy,
  SessionScope,
} from 'beanwire';
import { makePlan, RUNTIME, startRuntime, type Frame, type Runtime } from 'beanwire/extension';
import { beforeEach, expect, it } from 'vitest';
import { coded, never, start } from './start.js';

let events: string[];
beforeEach(() => void (events = []));

class Hooked {
  @PostConstruct() open() {
    events.push(`+${this.constructor.name}`);
  }
  @PreDestroy() close() {
    events.push(`-${this.constructor.name}`);
  }
}
@SessionScope()
class Cart extends Hooked {}

it('shares an application bean among containers, and ends it after its users in all', async () => {
  @ApplicationScope()
  class Visits extends Hooked {}
  @Injectable()
  class Page extends Hooked {
    constructor(readonly visits: Visits) {
      super();
    }
  }
  @Module({ providers: [Page, Visits] })
  class Shop {}
  @Module({ providers: [Visits, Page] })
  class Admin {}
  const runtime = await startRuntime(makePlan([Shop, Admin]), { logger: false });
  const [shop, admin] = runtime.containers.map((container) => container.get(Page));
  expect([shop === admin, shop!.visits === admin!.visits]).toEqual([false, true]);
  await runtime.close();
  expect(events).toEqual(['+Visits', '+Page', '+Page', '-Page', '-Page', '-Visits']);
});

it('opens the scope of a frame only when one of its beans is used', async () => {
  const container = await start([Cart]);
  const runtime = container.get(RUNTIME);
  const open = () => (events.push('opened'), runtime.openScope('session'));
  const frame: Frame = { name: 'session', parent: undefined, scope: undefined, open };
  runtime.enter(runtime.openScope('request', frame), () => {
    expect(events).toEqual([]);
    container.get(Cart);
  });
  expect(events).toEqual(['opened', '+Cart']);
});

it('runs no hook of a bean that is restored into a scope and detached from it', async () => {
  const container = await start([Cart]);
  const runtime = container.get(RUNTIME);
  const session = runtime.openScope('session');
  session.restore = () => true;
  runtime.within(session, () => container.get(Cart));
  session.detach();
  expect([session.ended, events]).toEqual([true, []]);
});

it('tells listeners, stops work and names what is stuck, before any bean ends', async () => {
  const container = await start([Hooked], { shutdownTimeout: 20 });
  const runtime = container.get(RUNTIME);
  runtime.onClosing('listener', () => events.push(`closing ${runtime.closing}`));
  runtime.addWorkSource({
    stop: () => (events.push('stop'), never()),
    running: () => ['GET /slow'],
  });
  runtime.onClosed((error) => events.push(`closed with ${error?.errors.length}`));
  await expect(container.close()).rejects.toMatchObject({
    errors: [coded('SHUTDOWN_TIMEOUT', 'GET /slow')],
  });
  expect(events).toEqual(['+Hooked', 'closing true', 'stop', '-Hooked', 'closed with 1']);
});

it('fails the boot, and destroys every bean, when a start listener fails', async () => {
  const useFactory = (runtime: Runtime) =>
    runtime.onStarted('Warm-up', () => Promise.reject(new Error('cold')));
  await expect(start([Hooked, { provide: 'warm', useFactory, inject: [RUNTIME] }])).rejects.toThrow(
    coded('START_FAILED', 'Warm-up failed: cold'),
  );
  expect(events).toEqual(['+Hooked', '-Hooked']);
});
