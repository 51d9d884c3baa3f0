import { ApplicationScope, Injectable, Profile, RequestScope } from 'beanwire';
import {
  All,
  APP_GUARD,
  Body,
  Controller,
  createApp,
  Delete,
  Get,
  Head,
  Header,
  HttpCode,
  HttpModule,
  Options,
  Param,
  Patch,
  Post,
  Put,
  Query,
  Redirect,
  Res,
  ResponseSchema,
  UseGuards,
} from 'beanwire/http';
import request from 'supertest';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { moduleOf, problemsOf, serve } from './serve.js';

@Controller('things')
class Things {
  @Get() list() {
    return [1];
  }
  @Get([':id', 'by-id/:id']) one(@Param('id') id: string) {
    return id;
  }
  @Post() add() {
    return { added: true };
  }
  @Put(':id') put() {
    return 'put';
  }
  @Patch(':id') patch() {
    return 'patch';
  }
  @Delete(':id') @HttpCode(204) remove() {}
  @Options('special/one') options() {
    return 'options';
  }
  @Get('special/one') special() {
    return 'get';
  }
  @Head('special/one') @Header('X-From', 'head') head() {}
  @All('special/one') rest() {
    return 'rest';
  }
  @Get('files/*') files(@Param('*') path: string) {
    return path;
  }
}

describe('routes', () => {
  it.each([
    ['GET', '/things', 200, '[1]'],
    ['GET', '/things/', 200, '[1]'],
    ['GET', '/things/caf%C3%A9', 200, 'café'],
    ['GET', '/things/by-id/7', 200, '7'],
    ['GET', '/things/files/a/b.txt', 200, 'a/b.txt'],
    ['POST', '/things', 201, '{"added":true}'],
    ['PUT', '/things/1', 200, 'put'],
    ['PATCH', '/things/1', 200, 'patch'],
    ['DELETE', '/things/1', 204, ''],
    ['HEAD', '/things/1', 200, ''],
    ['OPTIONS', '/things/special/one', 200, 'options'],
    ['GET', '/things/special/one', 200, 'get'],
    ['PUT', '/things/special/one', 200, 'rest'],
  ])('answers %s %s', async (method, path, status, text) => {
    const { call } = await serve({ controllers: [Things] });
    expect(await call(path, { method })).toMatchObject({ status, text });
  });

  it('takes a last optional parameter as two routes', async () => {
    @Controller('posts')
    class Posts {
      @Get(':page?') list(@Param('page') page?: number) {
        return { page };
      }
      @All() rest() {
        return 'rest';
      }
    }
    const { call, post } = await serve({ controllers: [Posts] });
    const answers = [await call('/posts'), await call('/posts/2'), await post('/posts', '')];
    expect(answers.map(({ body }) => body)).toEqual([{}, { page: 2 }, 'rest']);
    @Controller('posts')
    class Twin {
      @Get() list() {}
    }
    expect(await problemsOf({ controllers: [Posts, Twin] })).toMatchObject([
      { code: 'DUPLICATE_ROUTE' },
    ]);
  });

  it('prefers a HEAD handler to the GET one', async () => {
    const { call } = await serve({ controllers: [Things] });
    expect((await call('/things/special/one', { method: 'HEAD' })).headers['x-from']).toBe('head');
  });

  it('sends a string as plain text, whatever it looks like', async () => {
    const { call } = await serve({ controllers: [Things] });
    const { headers, text } = await call('/things/%3Cscript%3E');
    expect([headers['content-type'], text]).toEqual(['text/plain; charset=utf-8', '<script>']);
  });

  it('inherits routes, and keeps the guards of an overridden method', async () => {
    class Base {
      @Get('open') open() {
        return 'base';
      }
      @Get('shut') @UseGuards({ canActivate: () => false }) shut() {
        return 'base';
      }
    }
    @Controller('sub')
    class Sub extends Base {
      override open() {
        return 'sub';
      }
      @Get('moved') override shut() {
        return 'sub';
      }
    }
    const { call } = await serve({ controllers: [Sub] });
    expect((await call('/sub/open')).text).toBe('sub');
    expect([(await call('/sub/moved')).status, (await call('/sub/shut')).status]).toEqual([
      403, 404,
    ]);
  });

  it('serves supertest before listen, with hooks added to Fastify by then', async () => {
    const app = await createApp(moduleOf({ controllers: [Things] }), { logger: false });
    onTestFinished(() => app.close());
    app.fastify.addHook('onReady', () => new Promise((resolve) => setTimeout(resolve, 20)));
    app.fastify.addHook('onRequest', async (_, reply) => void reply.header('x-hook', 'yes'));
    for (const id of ['a', 'b']) {
      const { text, headers } = await request(app.getHttpServer()).get(`/things/${id}`);
      expect([text, headers['x-hook']]).toEqual([id, 'yes']);
    }
  });
});

describe('responses', () => {
  @Controller()
  @Header('Cache-Control', 'max-age=60')
  class Routes {
    @Get('fixed') @Redirect('/there', 301) fixed() {}
    @Get('go') @Redirect() go(@Query('to') url: string) {
      return { url };
    }
    @Post('manual') manual(@Res() reply) {
      setImmediate(() => reply.send('late'));
      return 'ignored';
    }
    @Post('through') through(@Res({ passthrough: true }) reply, @Body('name') name: string) {
      reply.code(202).header('x-name', name);
      return 'mine';
    }
  }

  it('redirects, and keeps a URL from forging a header', async () => {
    const { call } = await serve({ controllers: [Routes] });
    expect(await call('/fixed')).toMatchObject({ status: 301, headers: { location: '/there' } });
    const { status, headers } = await call(
      `/go?to=${encodeURIComponent('/é?a=%20 5%\r\nx-evil: 1')}`,
    );
    expect([status, headers.location]).toEqual([302, '/%C3%A9?a=%20%205%25%0D%0Ax-evil:%201']);
  });

  it('leaves the answer to a handler with @Res, unless it passes through', async () => {
    const { post } = await serve({ controllers: [Routes] });
    const cached = { 'cache-control': 'max-age=60' };
    expect(await post('/manual', '')).toMatchObject({ status: 201, text: 'late', headers: cached });
    expect(await post('/through', '{"name":"a"}')).toMatchObject({
      status: 202,
      text: 'mine',
      headers: { ...cached, 'x-name': 'a' },
    });
  });

  it('sends no header that holds a line break', async () => {
    const { post } = await serve({ controllers: [Routes] });
    const { status, headers, body } = await post('/through', '{"name":"a\\r\\nx-evil: 1"}');
    expect([status, body.title]).toEqual([500, 'Internal Server Error']);
    expect([headers['x-evil'], headers['cache-control']]).toEqual([undefined, undefined]);
  });
});

describe('mounts', () => {
  it('have their own singletons, prefix and guards, and share application beans', async () => {
    @ApplicationScope()
    class Visits {
      count = 0;
    }
    @Injectable()
    class Local {
      count = 0;
    }
    @Controller('count')
    class Counter {
      constructor(
        private visits: Visits,
        private local: Local,
      ) {}
      @Get() get() {
        return [++this.visits.count, ++this.local.count];
      }
    }
    const seen = [];
    const part = (name, prefix) => ({
      imports: [HttpModule.forRoot({ prefix })],
      controllers: [Counter],
      providers: [
        Visits,
        Local,
        { provide: APP_GUARD, useValue: { canActivate: () => seen.push(name) > 0 } },
      ],
    });
    const { call } = await serve(part('root', 'api'), {
      mounts: { '/admin': moduleOf(part('admin', '/v2/')) },
    });
    expect((await call('/api/count')).body).toEqual([1, 1]);
    expect((await call('/admin/v2/count')).body).toEqual([2, 1]);
    expect(seen).toEqual(['root', 'root', 'admin']);
  });

  it("are warned of when a root guard's request bean is not theirs", async () => {
    @RequestScope()
    class Caller {}
    @Injectable()
    class SignIn {
      constructor(readonly caller: Caller) {}
      canActivate() {
        return true;
      }
    }
    @Controller()
    class Home {
      constructor(readonly caller: Caller) {}
      @Get() get() {}
    }
    const own = { controllers: [Home], providers: [Caller] };
    const mounts = { '/admin': moduleOf(own) };
    expect((await serve(own, { mounts })).logs).toEqual([]);
    const { logs } = await serve(
      { providers: [Caller, { provide: APP_GUARD, useClass: SignIn }] },
      { mounts },
    );
    expect(logs).toMatchObject([
      { code: 'SPLIT_REQUEST_BEAN', message: expect.stringMatching(/Caller: SignIn.*Home/) },
    ]);
  });

  it("are warned of when a shared bean holds another mount's request bean", async () => {
    @RequestScope()
    class Caller {}
    @ApplicationScope()
    class Audit {
      constructor(readonly caller: Caller) {}
    }
    @Controller()
    class Home {
      constructor(
        readonly caller: Caller,
        readonly audit: Audit,
      ) {}
      @Get() get() {}
    }
    const Part = moduleOf({ controllers: [Home], providers: [Caller, Audit] });
    const { logs } = await serve({}, { mounts: { '/a': Part, '/b': Part } });
    expect(logs).toMatchObject([
      { code: 'SPLIT_REQUEST_BEAN', message: expect.stringMatching(/\/b .*Audit.*Home/) },
    ]);
  });

  it.each([
    ['forRoot', HttpModule.forRoot({ shutdownTimeout: 1 })],
    ['forRootAsync', HttpModule.forRootAsync({ useFactory: async () => ({ shutdownTimeout: 1 }) })],
  ])('may not set server-wide options with %s', async (_, http) => {
    const [problem] = await problemsOf({}, { mounts: { '/admin': moduleOf({ imports: [http] }) } });
    expect(problem).toMatchObject({
      code: 'INVALID_OPTIONS',
      message: expect.stringMatching(/\/admin.*shutdownTimeout/),
    });
  });
});

describe('mistakes in routes', () => {
  it('are reported with the wiring problems, all at once', async () => {
    class Absent {}
    class NotAGuard {}
    @Profile('prod')
    class ProdGuard {
      canActivate() {
        return true;
      }
    }
    @Injectable()
    class Stray {
      @Get() get() {}
    }
    @Controller('a')
    class First {
      constructor(readonly absent: Absent) {}
      @Get(':id') one() {}
      @Get('x/y') @UseGuards(undefined) cyclic() {}
      @Get('x/z') @UseGuards(NotAGuard, ProdGuard) @HttpCode(42) odd() {}
    }
    @Controller()
    class Second {
      @Get('/a/:name/') other() {}
    }
    @Injectable()
    class Guarded {
      @UseGuards({ canActivate: () => false }) run() {}
    }
    class OrderDto {}
    @Controller('b')
    class Third {
      @Get() async *rows() {
        yield 1;
      }
      @Post() @ResponseSchema(z.object({})) add(@Body(OrderDto) _order, @Res() _reply) {}
    }
    const problems = await problemsOf({
      imports: [HttpModule.forRoot({ prefx: 'api' })],
      controllers: [First, Second, Third],
      providers: [Stray, Guarded],
    });
    await expect(
      problems.map(({ code, message }) => `${code}  ${message}\n`).join('\n'),
    ).toMatchFileSnapshot('messages/routes.txt');
  });

  it('include one route in the root and in a mount', async () => {
    @Controller('admin')
    class Root {
      @Get() get() {}
    }
    @Controller()
    class Admin {
      @Get() get() {}
    }
    const mounts = { admin: moduleOf({ controllers: [Admin] }) };
    expect(await problemsOf({ controllers: [Root] }, { mounts })).toMatchObject([
      { code: 'DUPLICATE_ROUTE' },
    ]);
  });

  it('include a path that the router refuses, and a late controllerScope', async () => {
    @Controller()
    class Routes {
      @Get('*/more') get() {}
    }
    expect(await problemsOf({ controllers: [Routes] })).toMatchObject([{ code: 'INVALID_ROUTE' }]);
    const http = HttpModule.forRootAsync({ useFactory: () => ({ controllerScope: 'request' }) });
    expect(await problemsOf({ imports: [http] })).toMatchObject([{ code: 'INVALID_OPTIONS' }]);
  });

  it('are warnings where the route still works', async () => {
    @Controller()
    class Routes {
      @Get(':userId') get(
        @Param('userid') id: string,
        @Query('all') all: boolean | string,
        _forgotten: string,
      ) {
        return [id, all];
      }
    }
    const { logs } = await serve({ controllers: [Routes] });
    expect(logs.map(({ code }) => String(code)).toSorted()).toEqual([
      'UNCONVERTED_PARAMETER',
      'UNDECORATED_PARAMETER',
      'UNKNOWN_PATH_PARAMETER',
    ]);
    expect(logs.map(({ message }) => message).join()).toContain("write @Param('userId')");
  });
});
