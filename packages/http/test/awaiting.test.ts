import { PostConstruct, PreDestroy, Scope } from 'beanwire';
import {
  BadRequestException,
  Controller,
  Cookies,
  createApp,
  createParamDecorator,
  Get,
  Query,
  UseGuards,
  UseInterceptors,
} from 'beanwire/http';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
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

// `await` accepts each of these, though its `then` returns no promise.
describe.each([
  ['at once', (settle) => settle()],
  ['later', (settle) => setImmediate(() => settle())],
])('a thenable that settles %s', (_, schedule) => {
  /** Fulfils with a promise of `value`, or rejects if the query's `word` is "bad". */
  const thenable = (word, value = word) => ({
    // oxlint-disable-next-line unicorn/no-thenable
    then(fulfil, reject) {
      schedule(() =>
        word === 'bad' ? reject(new BadRequestException()) : fulfil(Promise.resolve(value)),
      );
    },
  });
  const wordOf = ({ request }) => request.query.word;
  const pipe = { transform: (word) => thenable(word) };
  const validate = (word) => thenable(word, { value: word });
  const schema = { '~standard': { version: 1, vendor: 'test', validate } };
  const Word = createParamDecorator((_data, context) => thenable(wordOf(context)));

  @Controller()
  class Routes {
    @Get('pipe') pipe(@Query('word', pipe) word: string) {
      return word;
    }
    @Get('pipes') pipes(@Query('word', pipe, pipe) word: string, @Word() _again: string) {
      return word;
    }
    @Get('schema') schema(@Query('word', schema) word: string) {
      return word;
    }
    @Get('decorator') decorator(@Word() word: string) {
      return word;
    }
    @UseGuards({ canActivate: (context) => thenable(wordOf(context), wordOf(context) !== 'no') })
    @Get('guard')
    guard(@Query('word') word: string) {
      return word;
    }
    @UseInterceptors({ intercept: (context) => thenable(wordOf(context)) })
    @Get('interceptor')
    interceptor() {}
    @Get('handler') handler(@Query('word') word: string) {
      return thenable(word);
    }
  }

  it.each(['pipe', 'pipes', 'schema', 'decorator', 'guard', 'interceptor', 'handler'])(
    'is awaited when it comes from the %s',
    async (path) => {
      const { call } = await serve({ controllers: [Routes] });
      expect(await call(`/${path}?word=good`)).toMatchObject({ status: 200, text: 'good' });
      expect((await call(`/${path}?word=bad`)).status).toBe(400);
    },
  );

  it('can refuse a request', async () => {
    const { call } = await serve({ controllers: [Routes] });
    expect((await call('/guard?word=no')).status).toBe(403);
  });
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
