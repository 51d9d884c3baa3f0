import {
  ConflictException,
  Controller,
  Get,
  Header,
  HttpModule,
  Post,
  Redirect,
} from 'beanwire/http';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { problemsOf, serve } from './serve.js';

const problem = (code: string, message: string) => ({
  code,
  message: expect.stringContaining(message),
});
const withCodes = (problems) => problems.map(({ code, message }) => ({ code, message }));

it.each([
  [{ logRequests: 'yes' }, 'logRequests of HttpModule must be true or false'],
  [{ shutdownSignals: ['SIGKILL'] }, 'signals that can be caught'],
  [{ shutdownSignals: ['TERM'] }, 'signals that can be caught'],
  [{ openapi: { servers: ['/'] } }, 'servers of HttpModule.openapi must be a list of { url'],
  [{ session: { cookie: { secure: 1 } } }, 'secure of HttpModule.session.cookie must be true'],
  [{ sse: 5 }, 'HttpModule.sse must be an object'],
])('refuses the options %j', async (options: object, message) => {
  const problems = await problemsOf({ imports: [HttpModule.forRoot(options)] });
  expect(withCodes(problems)).toEqual([problem('INVALID_OPTIONS', message)]);
});

it('refuses two sets of options, and mounts that have no paths', async () => {
  const twice = await problemsOf({ imports: [HttpModule.forRoot(), HttpModule.forRoot()] });
  const listed = await problemsOf({}, { mounts: [HttpModule] });
  expect(withCodes([...twice, ...listed])).toEqual([
    problem('INVALID_OPTIONS', 'configure HttpModule 2 times'),
    problem('INVALID_OPTIONS', 'mounts must give modules by path'),
  ]);
});

it('reports a misplaced decorator, and a header that cannot be sent', async () => {
  @Controller()
  @Get()
  class Routes {
    @Get() @Header('x-note', 'two\nlines') read() {}
  }
  expect(withCodes(await problemsOf({ controllers: [Routes] }))).toEqual([
    problem('INVALID_DECORATOR', '@Get is misplaced: it belongs on a method.'),
    problem('INVALID_DECORATOR', '@Header on read cannot be sent'),
  ]);
});

@Controller()
class Routes {
  @Post() accept() {}
  @Get('nowhere') @Redirect() nowhere() {}
  @Get('conflict') conflict() {
    throw new ConflictException({ version: 1n });
  }
}

it('answers 500 to a redirect with no URL, and logs why', async () => {
  const { call, logs } = await serve({ controllers: [Routes] });
  expect((await call('/nowhere')).status).toBe(500);
  expect(withCodes(logs.map(({ err }) => err))).toEqual([
    problem('INVALID_RESPONSE', 'Routes.nowhere has @Redirect, but no URL'),
  ]);
});

it('keeps the status of an exception whose members JSON cannot hold', async () => {
  const { call } = await serve({ controllers: [Routes] });
  expect(await call('/conflict')).toMatchObject({ status: 409, body: { title: 'Conflict' } });
});

it('refuses a compressed body by its encoding', async () => {
  const { call } = await serve({ controllers: [Routes] });
  const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
  expect(await call('/', { method: 'POST', headers, body: gzipSync('{}') })).toMatchObject({
    status: 415,
    body: { detail: 'A body with Content-Encoding gzip is not accepted.' },
  });
});
