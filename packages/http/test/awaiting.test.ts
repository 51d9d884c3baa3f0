import { PostConstruct, PreDestroy, Scope } from 'beanwire';
import {
  Controller,
  Cookies,
  createApp,
  createParamDecorator,
  Get,
  UseGuards,
  UseInterceptors,
} from 'beanwire/http';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { gate, moduleOf, serve } from './serve.js';

it.each(['request', 'prototype'])(
  'awaits an async guard of %s scope, and destroys it after an intercepted async handler',
  async (scope) => {
    const seen: string[] = [];
    @Scope(scope)
    class Guard {
      ready = false;
      @PostConstruct() async load() {
        await turn();
        this.ready = true;
      }
      canActivate() {
        return this.ready;
      }
      @PreDestroy() end() {
        seen.push('destroyed');
      }
    }
    @Controller()
    @UseGuards(Guard)
    @UseInterceptors({ intercept: async (_, next) => ({ data: await next() }) })
    class Routes {
      @Get() async read() {
        await turn();
        seen.push('handled');
        return 1;
      }
    }
    const { call } = await serve({ controllers: [Routes] });
    expect((await call('/')).body).toEqual({ data: 1 });
    await vi.waitFor(() => expect(seen).toEqual(['handled', 'destroyed']), 30_000);
  },
);

it('keeps the arguments in place around one that is awaited and one with no decorator', async () => {
  const User = createParamDecorator(async () => 'ada');
  @Controller()
  class Routes {
    @Get() read(@User() user: string, page = 1, @Cookies('theme') theme?: string) {
      return { user, page, theme };
    }
  }
  const { call } = await serve({ controllers: [Routes] });
  const { body } = await call('/', { headers: { cookie: 'theme=dark' } });
  expect(body).toEqual({ user: 'ada', page: 1, theme: 'dark' });
});

it('holds a request to getHttpServer() until Fastify is ready', async () => {
  @Controller()
  class Routes {
    @Get() read() {
      return 'served';
    }
  }
  const app = await createApp(moduleOf({ controllers: [Routes] }), { logger: false });
  onTestFinished(() => app.close());
  const ready = gate();
  app.fastify.addHook('onReady', () => ready.opened);
  const server = app.getHttpServer();
  onTestFinished(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  server.once('request', () => ready.open());
  const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  expect(await response.text()).toBe('served');
});
