import { RequestScope } from 'beanwire';
import { Controller, Get, Param, Query } from 'beanwire/http';
import { expect, it, vi } from 'vitest';
import { serve } from './serve.js';

const HOSTILE = '"]); throw new Error(`${1}`); /*\n';

it.each([
  ['a symbol', Symbol('read')],
  ['text that looks like code', HOSTILE],
  ['a word that the compiled call uses', 'errors'],
])('calls a handler that is named by %s', async (_, key) => {
  @Controller()
  class Routes {
    readonly #owner = 'routes';
    @Get() [key](@Query(HOSTILE) text: string) {
      return [this.#owner, text];
    }
  }
  const { call } = await serve({ controllers: [Routes] });
  expect((await call(`/?${encodeURIComponent(HOSTILE)}=a`)).body).toEqual(['routes', 'a']);
});

it('gives each argument its place, and a handler without any none', async () => {
  @Controller()
  class Routes {
    @Get() none(...args: unknown[]) {
      return { count: args.length };
    }
    @Get(':a') some(@Query('b') b: number, gap = 'default', @Param('a') a: boolean) {
      return [b, gap, a];
    }
  }
  const { call } = await serve({ controllers: [Routes] });
  expect((await call('/')).body).toEqual({ count: 0 });
  expect((await call('/true?b=2')).body).toEqual([2, 'default', true]);
});

it('builds no controller for bad arguments, and keeps no error for the next request', async () => {
  let built = 0;
  @Controller()
  @RequestScope()
  class Routes {
    readonly serial = ++built;
    @Get() read(@Query('a') a: number, @Query('b') b: number, @Query('c') c: number) {
      return [this.serial, a, b, c];
    }
  }
  const { call } = await serve({ controllers: [Routes] });
  const refused = await call('/?a=x&b=2&c=y');
  expect(refused.status).toBe(400);
  expect(refused.body.errors.map(({ path }) => path)).toEqual(['a', 'c']);
  expect((await call('/?a=1&c=3')).body).toEqual([1, 1, null, 3]);
});

it('calls a method that was replaced after the boot', async () => {
  @Controller()
  class Routes {
    @Get() read() {
      return 'first';
    }
  }
  const { app, call } = await serve({ controllers: [Routes] });
  expect((await call('/')).body).toBe('first');
  vi.spyOn(app.container.get(Routes), 'read').mockReturnValue('second');
  expect((await call('/')).body).toBe('second');
});
