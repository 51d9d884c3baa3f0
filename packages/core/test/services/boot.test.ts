import {
  ContainerClosing,
  ContainerStarted,
  defineConfig,
  EventBus,
  EventsModule,
  OnEvent,
  PreDestroy,
  RequestScope,
} from 'beanwire';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { boot, moduleOf, refusal } from '../planning/boot.js';

it('names the module that a missing service comes from', async () => {
  const inject = [EventBus, defineConfig(z.object({}))];
  const { message } = await refusal([{ provide: 'user', useFactory: () => ({}), inject }]);
  expect(message).toContain('Fix: import EventsModule');
  expect(message).toContain('Fix: list it in ConfigModule.forRoot');
});

it("gives a request bean a scope of its own for the container's events", async () => {
  const seen: string[] = [];
  @RequestScope()
  class Listener {
    @OnEvent(ContainerStarted)
    @OnEvent(ContainerClosing)
    hear(event: object) {
      seen.push(event.constructor.name);
    }
    @PreDestroy() end() {
      seen.push('end');
    }
  }
  const container = await boot(
    moduleOf('AppModule', { imports: [EventsModule], providers: [Listener] }),
  );
  await container.close();
  expect(seen).toEqual(['ContainerStarted', 'end', 'ContainerClosing', 'end']);
});

it.each(['dev,eu', 'a|b', 'my profile', '!test'])(
  'refuses %s as an active profile',
  async (name) => {
    await expect(boot([], { profiles: [name] })).rejects.toMatchObject({
      code: 'INVALID_OPTIONS',
      message: expect.stringContaining(name),
    });
  },
);

it('names a closing listener that outlasts the timeout, and still destroys its bean', async () => {
  let destroyed = false;
  class Farewell {
    @OnEvent(ContainerClosing) wave() {
      return new Promise(() => {});
    }
    @PreDestroy() end() {
      destroyed = true;
    }
  }
  const root = moduleOf('AppModule', { imports: [EventsModule], providers: [Farewell] });
  const container = await boot(root, { shutdownTimeout: 20 });
  await expect(container.close()).rejects.toThrow('Farewell.wave()');
  expect(destroyed).toBe(true);
});
