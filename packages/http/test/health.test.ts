import {
  ContainerClosing,
  EventsModule,
  Injectable,
  Module,
  OnEvent,
  PostConstruct,
  RequestScope,
  type ModuleMetadata,
} from 'beanwire';
import {
  APP_GUARD,
  createApp,
  HealthController,
  HealthIndicator,
  HealthModule,
  type App,
  type AppOptions,
  type ExecutionContext,
} from 'beanwire/http';
import { expect, it, vi } from 'vitest';

@Module()
class Root {}
const boot = (metadata: ModuleMetadata, options: AppOptions = {}) =>
  createApp({ module: Root, imports: [HealthModule], ...metadata }, { logger: false, ...options });

async function probe(app: App, kind: string) {
  const response = await app.fastify.inject(`/health/${kind}`);
  return [response.statusCode, response.json()];
}

const indicator = (name: string, check: HealthIndicator['check']) => ({
  provide: HealthIndicator,
  name,
  useValue: { check },
});

it('is ready when the indicators of every module are up, whatever their scope', async () => {
  @RequestScope()
  class Database extends HealthIndicator {
    open = false;
    @PostConstruct() async connect() {
      this.open = true;
    }
    check() {
      return this.open;
    }
  }
  @Module({ providers: [Database] })
  class Private {}
  await using app = await boot({ imports: [HealthModule, Private] });
  expect(await probe(app, 'ready')).toEqual([200, { status: 'up', checks: { database: 'up' } }]);
});

it('names each failing indicator, keeps its error for the log, and stays live', async () => {
  const err = new Error('password=s3cret');
  const warn = vi.fn();
  const providers = [
    indicator('db', () => Promise.reject(err)),
    indicator('disk', () => {}),
    indicator('queue', () => false),
  ];
  await using app = await boot({ providers }, { logger: { warn } });
  expect(await probe(app, 'ready')).toEqual([
    503,
    {
      type: 'about:blank',
      title: 'Service Unavailable',
      status: 503,
      detail: 'Not ready: db, queue.',
      checks: { db: 'down', disk: 'up', queue: 'down' },
    },
  ]);
  expect(warn).toHaveBeenCalledWith({ bean: 'db', err }, 'The health indicator db is down.');
  expect(await probe(app, 'live')).toEqual([200, { status: 'up' }]);
});

it('gives up on an indicator that hangs, and tells it so', async () => {
  const check = vi.fn((_signal: AbortSignal) => new Promise(() => {}));
  await using app = await boot({
    imports: [HealthModule.forRoot({ timeout: 5 })],
    providers: [indicator('db', check)],
  });
  expect(await probe(app, 'ready')).toMatchObject([503, { checks: { db: 'timeout' } }]);
  expect(check.mock.calls[0]![0].aborted).toBe(true);
});

it("counts a mount's indicator, even under a name that is up elsewhere", async () => {
  const mount = { module: Root, providers: [indicator('db', () => true)] };
  const broken = { module: Root, providers: [indicator('db', () => false)] };
  await using app = await boot({}, { mounts: { '/a': broken, '/b': mount } });
  expect(await probe(app, 'ready')).toMatchObject([503, { checks: { db: 'down' } }]);
});

it('turns 503 as shutdown begins, while the server still answers', async () => {
  const statuses: number[] = [];
  const ask = async (kind: string) => statuses.push((await fetch(`${url}/health/${kind}`)).status);
  @Injectable()
  class Balancer {
    @OnEvent(ContainerClosing) async notice() {
      await ask('ready');
      await ask('live');
    }
  }
  const app = await boot({ imports: [HealthModule, EventsModule], providers: [Balancer] });
  const url = await app.listen({ port: 0 });
  await ask('ready');
  await app.close();
  expect(statuses).toEqual([200, 503, 200]);
});

it('can be let through by a global guard', async () => {
  const useValue = {
    canActivate: ({ controller }: ExecutionContext) => controller === HealthController,
  };
  await using app = await boot({ providers: [{ provide: APP_GUARD, useValue }] });
  expect(await probe(app, 'ready')).toEqual([200, { status: 'up', checks: {} }]);
});
