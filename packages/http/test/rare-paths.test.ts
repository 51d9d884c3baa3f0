import { ApplicationScope, Bean, Configuration, PreDestroy, RequestScope, Scope } from 'beanwire';
import {
  Body,
  ConflictException,
  Controller,
  createApp,
  Get,
  HealthIndicator,
  HealthModule,
  HttpModule,
  ParseArrayPipe,
  Post,
  Query,
  REQUEST,
  UploadedFile,
  UseFilters,
} from 'beanwire/http';
import { once } from 'node:events';
import request from 'supertest';
import { expect, it, onTestFinished, vi } from 'vitest';
import { gate, moduleOf, serve } from './serve.js';

const shared = (plugin) => Object.assign(plugin, { [Symbol.for('skip-override')]: true });

@Controller()
class Echo {
  @Post() echo(@Body() body) {
    return { body };
  }
  @Post('form') form(@Body() body, @UploadedFile() _file: UploadedFile) {
    return body;
  }
}

it("keeps a plugin's own parsers", async () => {
  const parsers = shared(async (fastify) => {
    for (const type of ['application/json', '*'])
      fastify.addContentTypeParser(
        type,
        { parseAs: 'string' },
        async (_, text) => `${type} ${text}`,
      );
  });
  const { post } = await serve({
    controllers: [Echo],
    imports: [HttpModule.forRoot({ plugins: [parsers] })],
  });
  expect((await post('/', '{')).body).toEqual({ body: 'application/json {' });
  expect((await post('/', '<a/>', 'text/xml')).body).toEqual({ body: '* <a/>' });
});

it('gives every value of a repeated multipart field', async () => {
  const body = new FormData();
  for (const tag of ['a', 'b', 'c']) body.append('tag', tag);
  const { call } = await serve({ controllers: [Echo] });
  expect((await call('/form', { method: 'POST', body })).body).toEqual({ tag: ['a', 'b', 'c'] });
});

it("answers with a pipe's own error, unless an earlier parameter was invalid", async () => {
  const taken = { transform: () => Promise.reject(new ConflictException()) };
  @Controller()
  class Routes {
    @Get() get(@Query('n') _n: number, @Query('name', taken) _name: string) {}
    @Post() post(@Body('ids', ParseArrayPipe) _ids: unknown) {}
  }
  const { call, post } = await serve({ controllers: [Routes] });
  expect([(await call('/?n=1')).status, (await call('/?n=x')).status]).toEqual([409, 400]);
  expect((await post('/', '{"ids":{}}')).body.errors).toEqual([
    { path: 'ids', message: 'must be a list' },
  ]);
  expect(new ConflictException().getStatus()).toBe(409);
});

it('logs a filter that fails after it has answered', async () => {
  const filter = {
    catch(_, { reply }) {
      reply.code(418).send('tea');
      throw new Error('after');
    },
  };
  @Controller()
  class Routes {
    @Get() @UseFilters(filter) get() {
      throw new Error('before');
    }
  }
  const { call, logs } = await serve({ controllers: [Routes] });
  expect(await call('/')).toMatchObject({ status: 418, text: 'tea' });
  expect(logs).toMatchObject([{ err: { message: 'after' } }]);
});

it('ends the scope of a client that left a stuck hook, and then runs no handler', async () => {
  const [entered, resume, ended, passed] = [gate(), gate(), gate(), gate()];
  const handler = vi.fn();
  @RequestScope()
  class Trail {
    @PreDestroy() end() {
      ended.open();
    }
  }
  @Controller()
  class Routes {
    @Get() get() {
      handler();
    }
  }
  const stuck = shared(async (fastify) => {
    fastify.addHook('onRequest', async (_, reply) => {
      app.container.get(Trail);
      entered.open(reply.raw);
      await resume.opened;
    });
    fastify.addHook('preHandler', (_request, _reply, done) => (done(), passed.open()));
  });
  const { app, open } = await serve({
    controllers: [Routes],
    providers: [Trail],
    imports: [HttpModule.forRoot({ plugins: [stuck] })],
  });
  const { socket } = await open();
  socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  const closed = once(await entered.opened, 'close');
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  socket.destroy();
  await closed;
  vi.advanceTimersByTime(5000);
  await ended.opened;
  resume.open();
  await passed.opened;
  expect(handler).not.toHaveBeenCalled();
});

it("drops supertest's request, and logs why, if Fastify cannot become ready", async () => {
  const error = vi.fn();
  const app = await createApp(moduleOf({}), { logger: { warn() {}, error } });
  onTestFinished(() => app.close());
  const arrived = once(app.fastify.server, 'connection');
  app.fastify.addHook('onReady', async () => {
    await arrived;
    throw new Error('not ready');
  });
  await expect(request(app.getHttpServer()).get('/')).rejects.toThrow(/hang up|ECONNRESET/);
  expect(error.mock.calls[0][0].err.message).toBe('not ready');
});

it('refuses an empty host, and REQUEST in a scope that no request opened', async () => {
  const app = await createApp(moduleOf({}), { logger: false });
  await expect(
    app.container.runInScope('request', () => app.container.get(REQUEST)),
  ).rejects.toMatchObject({
    code: 'SCOPE_NOT_ACTIVE',
  });
  await expect(app.listen({ host: '' })).rejects.toMatchObject({ code: 'INVALID_OPTIONS' });
});

it('shares an application bean that a @Bean method makes in two containers', async () => {
  let made = 0;
  class Pool {}
  @Configuration()
  class Pools {
    @Bean() @ApplicationScope() pool(): Pool {
      made++;
      return new Pool();
    }
  }
  const part = {
    providers: [Pools, { provide: 'user', inject: [Pool], useFactory: (pool) => ({ pool }) }],
  };
  await serve(part, { mounts: { '/admin': moduleOf(part) } });
  expect(made).toBe(1);
});

it('destroys a prototype indicator after each check', async () => {
  let ended = 0;
  @Scope('prototype')
  class Probe extends HealthIndicator {
    check() {}
    @PreDestroy() end() {
      ended++;
    }
  }
  const { call } = await serve({ imports: [HealthModule], providers: [Probe] });
  expect((await call('/health/ready')).status).toBe(200);
  await vi.waitFor(() => expect(ended).toBe(1));
});
