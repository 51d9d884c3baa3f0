import cors from '@fastify/cors';
import helmet from '@fastify/helmet';
import rateLimit from '@fastify/rate-limit';
import { Injectable, PostConstruct, PreDestroy, Profile, RequestScope } from 'beanwire';
import {
  APP_FILTER,
  APP_GUARD,
  APP_INTERCEPTOR,
  APP_PIPE,
  Body,
  Catch,
  Controller,
  createParamDecorator,
  Get,
  Headers,
  HttpException,
  HttpModule,
  NotFoundException,
  Param,
  ParseIntPipe,
  Post,
  Query,
  SetMetadata,
  UnauthorizedException,
  UseFilters,
  UseGuards,
  UseInterceptors,
  UsePipes,
} from 'beanwire/http';
import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { gate, moduleOf, problemsOf, serve } from './serve.js';

describe('the pipeline', () => {
  it('runs global, class and method members in order, with one request bean', async () => {
    @RequestScope()
    class Trail {
      lines = [];
    }
    function member(name) {
      @Injectable()
      class Member {
        constructor(private trail: Trail) {}
        async canActivate() {
          return this.trail.lines.push(`${name} guard`) > 0;
        }
        intercept(_, next) {
          this.trail.lines.push(`${name} interceptor`);
          return next().finally(() => this.trail.lines.push(`${name} back`));
        }
        transform(value) {
          this.trail.lines.push(`${name} pipe`);
          return `${value}.${name}`;
        }
        catch(error) {
          if (name === 'method') return [...this.trail.lines, error.message];
          throw new Error('not the nearest');
        }
      }
      return Member;
    }
    const [Global, Class, Method, Own] = ['global', 'class', 'method', 'own'].map(member);
    RequestScope()(Method);
    @Controller()
    @UseGuards(Class)
    @UseInterceptors(Class)
    @UsePipes(Class)
    @UseFilters(Class)
    class Routes {
      @Post()
      @UseGuards(Method)
      @UseInterceptors(Method)
      @UsePipes(Method)
      @UseFilters(Method)
      post(@Body('a', Own) a: string, @Headers('host') _host: string) {
        throw new Error(a);
      }
    }
    const globals = [APP_GUARD, APP_INTERCEPTOR, APP_PIPE, APP_FILTER].map((provide) => ({
      provide,
      useClass: Global,
    }));
    const { post } = await serve({ controllers: [Routes], providers: [Trail, ...globals] });
    const levels = (stage) => ['global', 'class', 'method'].map((name) => `${name} ${stage}`);
    expect((await post('/', '{"a":"x"}')).body).toEqual([
      ...levels('guard'),
      ...levels('interceptor'),
      ...levels('pipe'),
      'own pipe',
      ...levels('back').toReversed(),
      'x.global.class.method.own',
    ]);
  });

  it("prepares a guard's async beans first, and the handler's only if it passes", async () => {
    const opened = [];
    const resource = (name) => {
      @RequestScope()
      class Resource {
        name;
        @PostConstruct() async open() {
          await turn();
          opened.push((this.name = name));
        }
      }
      return Resource;
    };
    const [User, Transaction] = [resource('user'), resource('transaction')];
    @Injectable({ inject: [User] })
    class Guard {
      constructor(private user) {}
      canActivate({ request }) {
        return request.query.as === this.user.name;
      }
    }
    @Controller({ inject: [Transaction] })
    class Routes {
      constructor(private transaction) {}
      @Get() @UseGuards(Guard) get() {
        return this.transaction.name;
      }
    }
    const { call } = await serve({ controllers: [Routes], providers: [User, Transaction] });
    expect((await call('/')).body).toEqual({
      type: 'about:blank',
      title: 'Forbidden',
      status: 403,
    });
    expect(opened).toEqual(['user']);
    expect((await call('/?as=user')).text).toBe('transaction');
    expect(opened).toEqual(['user', 'user', 'transaction']);
  });

  it('tells its members of the controller, the handler, metadata and the parameter', async () => {
    const seen = [];
    const guard = {
      canActivate: (context) =>
        seen.push(
          context.controller,
          context.handler,
          context.getMetadata('role'),
          context.getMetadata('area'),
        ) > 0,
    };
    const pipe = { transform: (value, meta) => (seen.push(meta), value) };
    const Header = createParamDecorator(
      async (name, { request }) => request.headers[name ?? 'x-a'],
    );
    @Controller()
    @SetMetadata('role', 'any')
    @SetMetadata('area', 'shop')
    @UseGuards(guard)
    class Routes {
      @Get()
      @SetMetadata('role', 'admin')
      get(@Query('n', pipe) n: number, @Header('x-b') b, @Header(ParseIntPipe) a) {
        return [n, b, a];
      }
    }
    const { call } = await serve({ controllers: [Routes] });
    expect((await call('/?n=1', { headers: { 'x-a': '2', 'x-b': 'b' } })).body).toEqual([
      1,
      'b',
      2,
    ]);
    const handler = Reflect.get(Routes.prototype, 'get');
    expect(seen).toEqual([
      Routes,
      handler,
      'admin',
      'shop',
      { type: 'query', data: 'n', metatype: Number },
    ]);
  });

  it('uses the listed bean of a class that a controller names, and leaves out an inactive interceptor', async () => {
    @Injectable()
    class Counting {
      count = 0;
      canActivate() {
        return ++this.count > 0;
      }
    }
    @Profile('prod')
    class Timing {
      intercept() {
        return 'timed';
      }
    }
    @Controller()
    @UseGuards(Counting)
    @UseInterceptors(Timing)
    class Routes {
      @Get() get() {
        return 'plain';
      }
    }
    const auth = moduleOf({ providers: [Counting], exports: [Counting] });
    const { app, call } = await serve({ imports: [auth], controllers: [Routes] });
    expect((await call('/')).text).toBe('plain');
    expect(app.container.get(Counting).count).toBe(1);
  });

  it('reports what a named class needs and lacks', async () => {
    class Tokens {}
    @Injectable()
    class Guard {
      constructor(readonly tokens: Tokens) {}
      canActivate() {
        return true;
      }
    }
    @Controller()
    @UseGuards(Guard)
    class Routes {
      @Get() get() {}
    }
    expect(await problemsOf({ controllers: [Routes] })).toMatchObject([
      { code: 'MISSING_BEAN', message: expect.stringMatching(/Guard.*Tokens/) },
    ]);
  });

  it('keeps the beans, and logs the error, of a handler that an interceptor stopped waiting for', async () => {
    const [resume, destroyed] = [gate(), []];
    @RequestScope()
    class Trail {
      lines = [];
      @PreDestroy() flush() {
        destroyed.push(...this.lines);
      }
    }
    @Controller()
    class Routes {
      constructor(private trail: Trail) {}
      @Get()
      @UseInterceptors({
        intercept: (_, next) => Promise.race([next(), Promise.resolve('gave up')]),
      })
      async get() {
        await resume.opened;
        this.trail.lines.push('late');
        throw new Error('unheard');
      }
    }
    const { call, logs } = await serve({ controllers: [Routes], providers: [Trail] });
    expect((await call('/')).text).toBe('gave up');
    resume.open();
    await vi.waitFor(() => expect(destroyed).toEqual(['late']));
    expect(logs).toMatchObject([{ err: { message: 'unheard' } }]);
  });
});

describe('a filter', () => {
  const catching = (answer, ...types) => {
    @Catch(...types)
    class Filter {
      catch(error, context) {
        return answer(error, context);
      }
    }
    return Filter;
  };
  const ERRORS = {
    missing: new NotFoundException(),
    other: new UnauthorizedException(),
    range: new RangeError('x'),
  };
  const withFilters = (filters, providers = []) => {
    @Controller()
    @UseFilters(...filters)
    class Routes {
      @Post('throw/:name') fail(@Param('name') name: string) {
        throw ERRORS[name];
      }
    }
    return serve({ controllers: [Routes], providers });
  };

  it('for the closest class answers, with the status of the error', async () => {
    const { post } = await withFilters([
      catching(() => 'missing', NotFoundException),
      catching(() => 'any'),
      catching(() => 'http', HttpException),
    ]);
    expect(await post('/throw/missing', '')).toMatchObject({ status: 404, text: 'missing' });
    expect(await post('/throw/other', '')).toMatchObject({ status: 401, text: 'http' });
    expect(await post('/throw/range', '')).toMatchObject({ status: 500, text: 'any' });
    expect(await post('/throw/range', '{')).toMatchObject({ status: 400, text: 'http' });
  });

  it.each([
    ['uses the reply', (_, { reply }) => void reply.code(418).send('tea'), 418, 'tea'],
    ['returns the reply', (_, { reply }) => reply.code(418).send('tea'), 418, 'tea'],
    [
      'sets a status and returns a body',
      (_, { reply }) => (reply.code(422), { a: 1 }),
      422,
      { a: 1 },
    ],
    ['does neither', () => {}, 500, expect.objectContaining({ status: 500 })],
    [
      'throws',
      () => Promise.reject(new NotFoundException()),
      404,
      expect.objectContaining({ status: 404 }),
    ],
    [
      'returns what cannot be sent',
      () => ({ a: 1n }),
      500,
      expect.objectContaining({ status: 500 }),
    ],
  ])('that %s', async (_, answer, status, body) => {
    const { post } = await withFilters([catching(answer, RangeError)]);
    expect(await post('/throw/range', '')).toMatchObject({ status, body });
  });

  it('that is global sees unknown routes, also when a factory makes it', async () => {
    const Filter = catching(() => 'not here', NotFoundException);
    const { call, post } = await withFilters(
      [],
      [{ provide: APP_FILTER, useFactory: () => new Filter() }],
    );
    expect(await call('/nowhere')).toMatchObject({ status: 404, text: 'not here' });
    expect((await post('/throw/other', '')).body).toMatchObject({ status: 401 });
  });
});

describe('plugins', () => {
  @Controller()
  class Routes {
    @Get('hello') get() {
      return 'hi';
    }
  }

  it('such as cors, helmet and rate-limit cover the root and the mounts', async () => {
    const origin = 'https://app.example';
    const plugins = [[cors, { origin }], helmet, [rateLimit, { max: 2, timeWindow: 600_000 }]];
    const { call } = await serve(
      { controllers: [Routes], imports: [HttpModule.forRoot({ plugins })] },
      { mounts: { '/admin': moduleOf({ controllers: [Routes] }) } },
    );
    const headers = { 'access-control-allow-origin': origin, 'x-content-type-options': 'nosniff' };
    expect(await call('/hello')).toMatchObject({ text: 'hi', headers });
    expect(await call('/admin/hello')).toMatchObject({ text: 'hi', headers });
    expect(await call('/hello')).toMatchObject({
      headers,
      body: { status: 429, detail: expect.stringContaining('Rate limit') },
    });
    const preflight = {
      method: 'OPTIONS',
      headers: { origin, 'access-control-request-method': 'GET' },
    };
    expect((await call('/hello', preflight)).status).toBe(204);
    expect((await call('/nowhere')).status).toBe(404);
    expect(await call('/hello', { method: 'PUT' })).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, OPTIONS' },
    });
  });

  it('of a mount cover only that mount', async () => {
    const admin = moduleOf({
      controllers: [Routes],
      imports: [HttpModule.forRoot({ plugins: [helmet] })],
    });
    const { call } = await serve({ controllers: [Routes] }, { mounts: { '/admin': admin } });
    expect((await call('/admin/hello')).headers['x-frame-options']).toBe('SAMEORIGIN');
    expect((await call('/hello')).headers['x-frame-options']).toBeUndefined();
  });

  it('that fail to load are named, after what was built is destroyed', async () => {
    const destroy = vi.fn();
    async function broken() {
      throw new Error('no key');
    }
    const problems = await problemsOf({
      imports: [HttpModule.forRoot({ plugins: [broken] })],
      providers: [{ provide: 'db', useFactory: () => ({}), destroy }],
    });
    expect(problems).toMatchObject([
      { code: 'PLUGIN_FAILED', message: 'The plugin broken failed to load: no key' },
    ]);
    expect(destroy).toHaveBeenCalledOnce();
  });
});
