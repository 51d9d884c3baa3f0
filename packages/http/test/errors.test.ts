import {
  BadRequestException,
  ConflictException,
  Controller,
  Get,
  HttpException,
  HttpModule,
  HttpStatus,
  NotFoundException,
  Param,
  Post,
  Res,
} from 'beanwire/http';
import { describe, expect, it } from 'vitest';
import { serve } from './serve.js';

const BARE = { type: 'about:blank', title: 'Internal Server Error', status: 500 };
const THROWN = {
  plain: new NotFoundException(),
  detail: new ConflictException('Sold out.'),
  members: new HttpException(
    { message: 'Pay first.', balance: 3, status: 'x' },
    HttpStatus.PAYMENT_REQUIRED,
  ),
  list: new BadRequestException(['too short']),
  crash: new Error('secret'),
  upstream: Object.assign(new Error('secret'), { statusCode: 404 }),
  text: 'secret',
  nothing: undefined,
  status: new HttpException('secret', 42),
};

@Controller()
class Routes {
  @Get('throw/:name') sync(@Param('name') name: string) {
    throw THROWN[name];
  }
  @Get('reject/:name') async later(@Param('name') name: string) {
    throw THROWN[name];
  }
  @Get('bigint') bigint() {
    return { secret: 1n };
  }
  @Post('bigint') post() {}
  @Get('halfway') async halfway(@Res() reply) {
    await new Promise((resolve) => reply.raw.write('half', resolve));
    throw new Error('secret');
  }
}

describe('an error', () => {
  it.each([
    ['plain', { title: 'Not Found', status: 404 }],
    ['detail', { title: 'Conflict', status: 409, detail: 'Sold out.' }],
    [
      'members',
      {
        title: 'Payment Required',
        status: 402,
        detail: 'Pay first.',
        message: 'Pay first.',
        balance: 3,
      },
    ],
    ['list', { title: 'Bad Request', status: 400, errors: ['too short'] }],
  ])('for the client is a problem document: %s', async (name, problem) => {
    const { call, logs } = await serve({ controllers: [Routes] });
    const { status, body } = await call(`/throw/${name}`);
    expect([status, body]).toEqual([problem.status, { type: 'about:blank', ...problem }]);
    expect(logs).toEqual([]);
  });

  it.each(['crash', 'upstream', 'text', 'nothing', 'status'])(
    'of another kind is logged, and a bare 500: %s',
    async (name) => {
      const { call, logs } = await serve({ controllers: [Routes] });
      for (const how of ['throw', 'reject'])
        expect((await call(`/${how}/${name}`)).body).toEqual(BARE);
      expect(logs.map(({ err }) => err)).toEqual([THROWN[name], THROWN[name]]);
    },
  );

  it('in serialising, or in a hook that always fails, is a bare 500', async () => {
    const seen = [];
    const failing = async (fastify) => {
      fastify.addHook('onError', async (_request, _reply, error) => void seen.push(error.message));
      fastify.addHook('onSend', async ({ query }) => {
        if ('hook' in query) throw new Error('secret');
      });
    };
    failing[Symbol.for('skip-override')] = true;
    const { call } = await serve({
      controllers: [Routes],
      imports: [HttpModule.forRoot({ plugins: [failing] })],
    });
    expect((await call('/throw/crash')).body).toEqual(BARE);
    expect(seen).toEqual(['secret']);
    expect((await call('/bigint')).body).toEqual(BARE);
    expect((await call('/bigint?hook', { method: 'POST' })).body).toEqual(BARE);
    expect((await call('/throw/crash?hook')).body).toEqual(BARE);
    expect((await call('/throw/text?hook')).body).toEqual(BARE);
  });

  it('after the response has begun cuts it off', async () => {
    const { call, logs } = await serve({ controllers: [Routes] });
    await expect(call('/halfway')).rejects.toThrow();
    expect(logs).toHaveLength(1);
  });
});

describe('a request that no route takes', () => {
  it('is 404, or 405 with the methods that there are', async () => {
    const { call, post } = await serve({ controllers: [Routes] });
    expect((await call('/nowhere?key=1')).body).toMatchObject({
      status: 404,
      detail: 'There is no route for GET /nowhere.',
    });
    expect((await post('/nowhere', '<a/>', 'text/xml')).status).toBe(404);
    expect((await post('/nowhere', '{')).status).toBe(404);
    const { body, headers } = await call('/bigint', { method: 'DELETE' });
    expect([body.status, headers.allow]).toEqual([405, 'GET, HEAD, POST']);
  });

  it.each([
    [
      'a malformed URL',
      'GET /throw/%E0%A4%A HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n',
      400,
    ],
    ['no HTTP', 'hello\r\n\r\n', 400],
    ['huge headers', `GET / HTTP/1.1\r\nHost: a\r\nX: ${'a'.repeat(20_000)}\r\n\r\n`, 431],
    [
      'a cut-off body',
      'POST /bigint HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{',
      400,
    ],
  ])('gets a problem document for %s', async (_, text, status) => {
    const { open, logs } = await serve({ controllers: [Routes] });
    const { socket, closed } = await open();
    socket.end(text);
    const [head, body] = (await closed).split('\r\n\r\n');
    expect(head).toContain('application/problem+json');
    expect(JSON.parse(body)).toMatchObject({ status, detail: expect.any(String) });
    expect(logs).toEqual([]);
  });
});
