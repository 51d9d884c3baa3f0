import {
  defineScope,
  Injectable,
  Lazy,
  PostConstruct,
  PreDestroy,
  RequestScope,
  Scope,
} from 'beanwire';
import { RUNTIME } from 'beanwire/extension';
import { expect, it, onTestFinished } from 'vitest';
import { gate, start } from './start.js';
import { survivors } from './survivors.js';

const TenantScope = defineScope('tenant');

it.each(['request', 'session', 'websocket', 'tenant'])(
  'lets go of the beans of a %s scope, the first too, while timers and callbacks hold the scope',
  async (scope) => {
    const refs: WeakRef<object>[] = [];
    class Tracked {
      constructor() {
        refs.push(new WeakRef(this));
      }
      use() {}
      @PreDestroy() async close() {}
    }
    @Scope('prototype')
    class Part extends Tracked {}
    @Scope(scope)
    class Visit extends Tracked {
      constructor(readonly part: Part) {
        super();
      }
      @PostConstruct() async open() {}
    }
    @Lazy()
    class Desk {
      constructor(readonly visit: Visit) {}
    }
    const container = await start([Part, Visit, Desk]);
    const bound: unknown[] = [];
    for (let count = 0; count < 20; count++) {
      await container.runInScope(scope, () => {
        container.get(Desk).visit.use();
        bound.push(container.bind(() => {}));
        const timer = setTimeout(() => {}, 600_000);
        onTestFinished(() => clearTimeout(timer));
      });
    }
    const open = container.openScope(scope);
    await open.run(() => {});
    expect([refs.length, await survivors(refs)]).toEqual([42, 2]);
    await open.close();
    expect([await survivors(refs), bound.length]).toEqual([0, 20]);
  },
);

it('does not retain a prototype that belongs to its caller', async () => {
  @Scope('prototype')
  class Draft {
    @PreDestroy() discard() {}
  }
  const container = await start([Draft]);
  expect(await survivors([new WeakRef(container.get(Draft))])).toBe(0);
});

it.each(['alone', 'inside a tenant'])(
  'does not chain the scopes of a job that schedules its own next run (%s)',
  async (where) => {
    const container = await start([]);
    const runtime = container.get(RUNTIME);
    const tenant = container.openScope(TenantScope);
    const refs: WeakRef<object>[] = [];
    const done = gate();
    let next!: () => unknown;
    const job = () =>
      container.runInScope('request', () => {
        refs.push(new WeakRef(runtime.current('request')!));
        next = container.bind(where === 'alone' ? job : () => tenant.run(job));
        setImmediate(refs.length < 50 ? next : done.open);
      });
    await job();
    await done.passed;
    // The last, which `next` holds, and at most the one that the tenant was first entered from.
    expect(await survivors(refs)).toBeLessThanOrEqual(2);
    expect(next).toBeDefined();
  },
);

it('lets go of a closed container’s beans, while a proxy of it is still held', async () => {
  @RequestScope()
  class Visit {}
  @Injectable()
  class Desk {
    constructor(readonly visit: Visit) {}
  }
  const container = await start([Visit, Desk]);
  const { visit } = container.get(Desk);
  const desk = new WeakRef(container.get(Desk));
  await container.close();
  expect([await survivors([desk]), visit instanceof Visit]).toEqual([0, true]);
});
