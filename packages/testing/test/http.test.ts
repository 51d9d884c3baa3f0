import { Inject, Injectable, Module, PreDestroy, RequestScope } from 'beanwire';
import {
  APP_GUARD,
  Catch,
  Controller,
  Get,
  Param,
  REQUEST,
  UseFilters,
  UseGuards,
  UseInterceptors,
} from 'beanwire/http';
import { Test } from 'beanwire/testing';
import request from 'supertest';
import { expect, it, vi } from 'vitest';

/** Whatever extends it cannot be wired, so a test passes only if it was replaced. */
@Injectable()
class Unbuildable {
  constructor(@Inject('missing') _missing: unknown) {}
}
class Auth extends Unbuildable {
  canActivate() {
    return false;
  }
}

it('overrides a guard by its class, as a global one and in each module that names it', async () => {
  @Controller('a')
  @UseGuards(Auth)
  class A {
    @Get() get() {
      return 'a';
    }
  }
  @Controller('b')
  class B {
    @Get() @UseGuards(Auth) get() {
      return 'b';
    }
  }
  @Module({ controllers: [B], providers: [{ provide: APP_GUARD, useClass: Auth }] })
  class Feature {}
  const canActivate = vi.fn(() => true);
  await using module = await Test.createTestingModule({ imports: [Feature], controllers: [A] })
    .overrideGuard(Auth)
    .useValue({ canActivate })
    .compile();
  const server = (await module.createApp()).getHttpServer();
  await request(server).get('/a').expect(200, 'a');
  await request(server).get('/b').expect(200, 'b');
  expect(canActivate).toHaveBeenCalledTimes(4);
});

it('overrides an interceptor, a pipe and a filter, which catches what the original did', async () => {
  class Wrap extends Unbuildable {
    intercept() {}
  }
  class Parse extends Unbuildable {
    transform() {}
  }
  @Catch(RangeError)
  class Rescue extends Unbuildable {
    catch() {}
  }
  @Controller()
  @UseInterceptors(Wrap)
  @UseFilters(Rescue)
  class Things {
    @Get('thing/:id') get(@Param('id', Parse) id: string) {
      return id;
    }
    @Get('range') range() {
      throw new RangeError();
    }
    @Get('other') other() {
      throw new TypeError();
    }
  }
  await using module = await Test.createTestingModule({ controllers: [Things] })
    .overrideInterceptor(Wrap)
    .useValue({ intercept: async (_: unknown, next: () => Promise<string>) => `[${await next()}]` })
    .overridePipe(Parse)
    .useFactory({ factory: () => ({ transform: (id: string) => `${id}!` }) })
    .overrideFilter(Rescue)
    .useClass(
      class {
        catch() {
          return 'rescued';
        }
      },
    )
    .compile();
  const server = (await module.createApp()).getHttpServer();
  await request(server).get('/thing/7').expect('[7!]');
  await request(server).get('/range').expect('rescued');
  await request(server)
    .get('/other')
    .expect(500, /Internal Server Error/);
});

@RequestScope()
class Caller {
  constructor(@Inject(REQUEST) readonly request: { headers: Record<string, string> }) {}
}
@Controller('me')
class Me {
  constructor(readonly caller: Caller) {}
  @Get() get() {
    return this.caller.request.headers.from;
  }
}
@Module({ controllers: [Me], providers: [Caller] })
class MeModule {}

it('runs a controller and its request bean on a fake REQUEST, with no server', async () => {
  await using module = await Test.createTestingModule({ imports: [MeModule] })
    .overrideProvider(REQUEST)
    .useValue({ headers: { from: 'fake' } })
    .compile();
  expect(await module.runInScope('request', () => module.get(Me).get())).toBe('fake');
});

it('applies an override in mounts too', async () => {
  await using module = await Test.createTestingModule({ imports: [MeModule] })
    .withMounts({ '/admin': MeModule })
    .overrideProvider(Caller)
    .useValue({ request: { headers: { from: 'fake' } } })
    .compile();
  const server = (await module.createApp()).getHttpServer();
  await request(server).get('/me').expect('fake');
  await request(server).get('/admin/me').expect('fake');
});

it("serves the module's own beans from one app, whose closing closes the module", async () => {
  const ended = vi.fn();
  @Injectable()
  class Pool {
    @PreDestroy() end() {
      ended();
    }
  }
  const module = await Test.createTestingModule({ providers: [Pool] }).compile();
  const app = await module.createApp();
  expect(await module.createApp()).toBe(app);
  expect(app.container.get(Pool)).toBe(module.get(Pool));
  await app.close();
  expect(ended).toHaveBeenCalledOnce();
  await expect(module.createApp()).rejects.toMatchObject({ code: 'CONTAINER_CLOSED' });
});

it('stops the server when the module closes', async () => {
  const module = await Test.createTestingModule({}).compile();
  const app = await module.createApp();
  await app.listen({ port: 0 });
  await module.close();
  expect(app.getHttpServer().listening).toBe(false);
});
