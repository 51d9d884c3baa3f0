import {
  Body,
  Controller,
  Cookies,
  DefaultValuePipe,
  Get,
  Headers,
  HttpModule,
  Ip,
  Param,
  ParseArrayPipe,
  ParseBoolPipe,
  ParseDatePipe,
  ParseEnumPipe,
  ParseFloatPipe,
  ParseIntPipe,
  ParseUUIDPipe,
  Post,
  Query,
  Req,
  ResponseSchema,
} from 'beanwire/http';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { serve } from './serve.js';

const FORM = 'application/x-www-form-urlencoded';
const Search = z.object({ tags: z.array(z.string().min(2)), sort: z.enum(['up']).optional() });

@Controller()
class Routes {
  @Get('number/:n') number(@Param('n') n: number) {
    return { n };
  }
  @Get('query') query(
    @Query('n') n?: number,
    @Query('b') b?: boolean,
    @Query('s') s?: string,
    @Query('list') list?: string[],
  ) {
    return { n, b, s, list };
  }
  @Get('page') page(
    @Query('page', new DefaultValuePipe(1)) page: number,
    @Query('size', z.number().max(9).optional()) size: number,
  ) {
    return { page, size };
  }
  @Get('search') search(@Query(Search) query) {
    return query;
  }
  @Post('search') searchBody(@Body(Search) body) {
    return body;
  }
  @Post('echo') echo(@Body() body, @Query() query) {
    const merged = Object.assign({}, body, query);
    return { body, query, plain: Object.getPrototypeOf(merged) === Object.prototype };
  }
  @Post('member') member(@Body('constructor') made, @Body('age') age: number) {
    return { made, age };
  }
  @Get('about') about(
    @Headers('X-Count') count: number,
    @Cookies('name') name: string,
    @Ip() ip,
    @Req() request,
  ) {
    return { count, name, ip, url: request.url };
  }
}
const start = (options = {}) =>
  serve({ controllers: [Routes], imports: [HttpModule.forRoot(options)] });

describe('a named parameter', () => {
  it.each([
    ['12', 12],
    ['-1.5', -1.5],
    ['0', 0],
    ['1e3', 1000],
  ])('reads %s as a number', async (text, n) => {
    expect((await (await start()).call(`/number/${text}`)).body).toEqual({ n });
  });

  it.each(['12abc', '0x10', '%20', 'NaN', 'Infinity', '1e999', '9007199254740993'])(
    'refuses %s as a number',
    async (text) => {
      const { status, body } = await (await start()).call(`/number/${text}`);
      expect([status, body.errors]).toEqual([400, [{ path: 'n', message: 'must be a number' }]]);
    },
  );

  it('is converted by its annotation, and undefined when absent', async () => {
    const { call } = await start();
    expect((await call('/query')).body).toEqual({});
    expect((await call('/query?n=0&b=false&s=1&list=a')).body).toEqual({
      n: 0,
      b: false,
      s: '1',
      list: ['a'],
    });
    expect((await call('/query?list=a&list=b')).body).toEqual({ list: ['a', 'b'] });
  });

  it('is listed with every other that fails', async () => {
    const { body } = await (await start()).call('/query?n=&b=maybe&s=1&s=2');
    expect(body.errors.map(({ path }) => path)).toEqual(['n', 'b', 's']);
  });

  it('is converted beside a default or a schema', async () => {
    const { call } = await start();
    expect((await call('/page')).body).toEqual({ page: 1 });
    expect((await call('/page?page=2&size=3')).body).toEqual({ page: 2, size: 3 });
    expect((await call('/page?size=10')).body.errors).toEqual([
      { path: 'size', message: expect.stringContaining('9') },
    ]);
  });

  it('is read as its schema wants, when its annotation is erased', async () => {
    @Controller()
    class Erased {
      @Get() get(
        @Query('n', z.number()) n,
        @Query('b', z.boolean()) b,
        @Query('l', z.array(z.string())) l,
        @Query('id') id: bigint,
      ) {
        return [n, b, l, String(id + 1n)];
      }
    }
    const { call } = await serve({ controllers: [Erased] });
    expect((await call('/?n=1&b=1&l=1&id=9007199254740993')).body).toEqual([
      1,
      true,
      ['1'],
      '9007199254740994',
    ]);
    expect((await call('/?n=x&b=x&l=x&id=1.5')).body.errors.map(({ path }) => path)).toEqual([
      'n',
      'b',
      'id',
    ]);
  });

  it('comes from headers, cookies and own fields only', async () => {
    const { call, post } = await start();
    const { body } = await call('/about', {
      headers: { 'x-count': '3', cookie: 'a=1; name=Zo%C3%AB' },
    });
    expect(body).toEqual({ count: 3, name: 'Zoë', ip: '127.0.0.1', url: '/about' });
    expect((await post('/member', '{"age":"4"}')).body).toEqual({ age: 4 });
    expect((await post('/member', '{"age":{}}')).status).toBe(400);
    expect((await post('/member', 'null')).body).toEqual({});
  });
});

describe('a schema', () => {
  const free = async (name) => name !== 'taken';
  it.each([
    ['zod', z.object({ name: z.string().min(6), items: z.array(z.object({ n: z.number() })) })],
    [
      'async zod',
      z.object({ name: z.string().refine(free), items: z.array(z.object({ n: z.number() })) }),
    ],
    [
      'valibot',
      v.object({
        name: v.pipe(v.string(), v.minLength(6)),
        items: v.array(v.object({ n: v.number() })),
      }),
    ],
    [
      'async valibot',
      v.objectAsync({
        name: v.pipeAsync(v.string(), v.checkAsync(free)),
        items: v.array(v.object({ n: v.number() })),
      }),
    ],
  ])('of %s gives its output, or every failing field', async (_, schema) => {
    @Controller()
    class Orders {
      @Post() add(@Body(schema) body, @Query('page') _page: number) {
        return body;
      }
    }
    const { post } = await serve({ controllers: [Orders] });
    expect((await post('/', '{"name":"unused","items":[],"admin":true}')).body).toEqual({
      name: 'unused',
      items: [],
    });
    const { status, headers, body } = await post(
      '/?page=x',
      '{"name":"taken","items":[{"n":1},{"n":"2"}]}',
    );
    expect([status, headers['content-type']]).toEqual([
      400,
      'application/problem+json; charset=utf-8',
    ]);
    expect(body.errors.map(({ path }) => path).toSorted()).toEqual(['items.1.n', 'name', 'page']);
  });

  it('takes one value for a list in a query or a form, but not in JSON', async () => {
    const { call, post } = await start();
    const paths = ({ body }) => body.errors.map(({ path }) => path);
    expect((await call('/search?tags=ab')).body).toEqual({ tags: ['ab'] });
    expect((await post('/search', 'tags=ab', FORM)).body).toEqual({ tags: ['ab'] });
    expect(paths(await call('/search?tags=ab&sort=down'))).toEqual(['sort']);
    expect(paths(await call('/search?tags=a'))).toEqual(['tags.0']);
    expect(paths(await post('/search', '{"tags":"ab"}'))).toEqual(['tags']);
  });

  it('keeps undeclared fields out of a response, and refuses a result that does not fit', async () => {
    @Controller()
    class Users {
      @Get(':name')
      @ResponseSchema(z.object({ name: z.string().min(2) }))
      async get(@Param('name') name: string) {
        return { name, hash: 'secret' };
      }
    }
    const { call, logs } = await serve({ controllers: [Users] });
    expect((await call('/ann')).body).toEqual({ name: 'ann' });
    expect((await call('/a')).body).toEqual({
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
    });
    expect(logs).toMatchObject([{ err: { code: 'INVALID_RESPONSE' } }]);
  });
});

describe('a body', () => {
  it.each([
    ['a byte-order mark', '\uFEFF{"a":"é"}', 'application/json'],
    ['a charset', '{"a":"é"}', 'application/json;charset="UTF-8"'],
    ['capitals', '{"a":"é"}', 'Application/JSON'],
    ['a +json type', '{"a":"é"}', 'application/merge-patch+json; charset=utf-8'],
    ['Latin-1', Buffer.from('{"a":"é"}', 'latin1'), 'application/json; charset=ISO-8859-1'],
    ['UTF-16', Buffer.from('\uFEFF{"a":"é"}', 'utf16le'), 'application/json; charset=utf-16'],
    ['a form', 'a=%C3%A9', FORM],
    ['a form whose name is escaped', '%61=é', FORM],
    ['a Latin-1 form', 'a=%E9', `${FORM}; charset=ISO-8859-1`],
  ])('is read with %s', async (_, body, type) => {
    expect((await (await start()).post('/echo', body, type)).body.body).toEqual({ a: 'é' });
  });

  it('that is a form keeps spaces, stray percent signs and every key', async () => {
    const many = Array.from({ length: 1500 }, (_, index) => `k${index}=`).join('&');
    const { body } = await (await start()).post('/echo', `${many}&a=1+2%2B3%&a=%zz`, FORM);
    expect([Object.keys(body.body).length, body.body.a]).toEqual([1501, ['1 2+3%', '%zz']]);
  });

  it.each(['application/json', FORM, 'application/xml'])('may be empty as %s', async (type) => {
    expect((await (await start()).post('/echo', '', type)).body).toEqual({
      query: {},
      plain: true,
    });
  });

  it.each([
    ['malformed JSON', '{"a":', 'application/json', 400, 'not valid JSON'],
    ['bad UTF-8', Buffer.from('{"a":"é"}', 'latin1'), 'application/json', 400, 'not valid utf-8'],
    ['a form in bad UTF-8', 'a=%E9', FORM, 400, 'not valid utf-8'],
    ['an unknown charset', '{}', 'application/json; charset=klingon', 415, 'klingon'],
    ['an unknown type', '<a/>', 'application/xml', 415, 'application/xml'],
    ['too much', `"${'a'.repeat(100)}"`, 'application/json', 413, '100 bytes'],
  ])('is refused for %s, and the server goes on', async (_, sent, type, status, cause) => {
    const { post, logs } = await start({ fastify: { bodyLimit: 100 } });
    expect((await post('/echo', sent, type)).body).toMatchObject({
      status,
      detail: expect.stringContaining(cause),
    });
    expect((await post('/echo', '1')).body.body).toBe(1);
    expect(logs).toEqual([]);
  });

  it.each([
    ['{"a":1,"__proto__":{"admin":true}}', 'application/json', 1],
    [
      '{"a":1,"\\u005f_proto__":{"admin":true},"constructor":{"prototype":{"admin":true}}}',
      'application/json',
      1,
    ],
    ['a=1&__proto__=x&__proto__=y', FORM, '1'],
  ])('loses the prototype keys of %s', async (sent, type, a) => {
    const { text } = await (await start()).post('/echo?__proto__=x&__proto__=y', sent, type);
    expect(text).toBe(JSON.stringify({ body: { a }, query: {}, plain: true }));
  });
});

describe('the parse pipes', () => {
  enum Size {
    Small,
    Large,
  }
  const id = '123e4567-e89b-42d3-a456-426614174000';
  it.each([
    [ParseIntPipe, '-12', -12, '1.5'],
    [ParseFloatPipe, '1.5', 1.5, '1.5x'],
    [ParseBoolPipe, 'false', false, 'no'],
    [ParseDatePipe, '2024-02-29', '2024-02-29T00:00:00.000Z', '2023-02-29'],
    [ParseUUIDPipe, id, id, `${id}0`],
    [new ParseUUIDPipe({ version: '4' }), id, id, id.replace('-42', '-12')],
    [new ParseEnumPipe(Size), '1', Size.Large, 'Large'],
    [new ParseArrayPipe({ items: Number }), '1,2', [1, 2], '1,b'],
  ])('convert or refuse (%#)', async (pipe, good, value, bad) => {
    @Controller()
    class Parsed {
      @Get() get(@Query('x', pipe) x) {
        return { x };
      }
    }
    const { call } = await serve({ controllers: [Parsed] });
    expect((await call(`/?x=${good}`)).body).toEqual({ x: value });
    expect((await call(`/?x=${bad}`)).body).toMatchObject({ status: 400, errors: [{ path: 'x' }] });
    expect((await call('/')).body.errors).toEqual([{ path: 'x', message: 'is required' }]);
  });

  it('may be optional, or refuse with another status', () => {
    expect(new ParseIntPipe({ optional: true }).transform(undefined)).toBeUndefined();
    expect(() => new ParseIntPipe({ errorHttpStatusCode: 406 }).transform('a')).toThrow(
      expect.objectContaining({ status: 406 }),
    );
  });
});
