import helmet from '@fastify/helmet';
import { Validator } from '@seriousme/openapi-schema-validator';
import {
  All,
  ApiDoc,
  APP_GUARD,
  Body,
  Controller,
  Cookies,
  createParamDecorator,
  DefaultValuePipe,
  Delete,
  Get,
  Header,
  Headers,
  HttpCode,
  HttpModule,
  Param,
  ParseEnumPipe,
  ParseIntPipe,
  ParseUUIDPipe,
  Post,
  Query,
  Redirect,
  ResponseSchema,
  Sse,
  SubscribeMessage,
  UseGuards,
  WebSocketGateway,
  type HttpOptions,
} from 'beanwire/http';
import { Script } from 'node:vm';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { moduleOf, problemsOf, serve } from './serve.js';

const PROBLEM = {
  'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } },
};
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (holder) => holder.content['application/json'].schema;

/** Serves controllers, and has a validator that is not ours check their document. */
async function documented(controllers, openapi: HttpOptions['openapi'] = true) {
  const served = await serve({ controllers, imports: [HttpModule.forRoot({ openapi })] });
  const { body: document } = await served.call('/openapi.json');
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  return { ...served, document, paths: document.paths, schemas: document.components.schemas };
}

/** The document of one route that takes and returns `schema`. */
async function echoing(schema) {
  @Controller()
  class Echo {
    @Post() @ResponseSchema(schema) echo(@Body(schema) _body: unknown) {}
  }
  const served = await documented([Echo]);
  const { requestBody, responses } = served.paths['/'].post;
  return { ...served, input: json(requestBody), output: json(responses[201]) };
}

describe('the document', () => {
  it('is not served unless it is asked for', async () => {
    const { call } = await serve({});
    expect([(await call('/openapi.json')).status, (await call('/docs')).status]).toEqual([
      404, 404,
    ]);
  });

  it('has the members of a union as optional parameters, and none that the client does not send', async () => {
    const User = createParamDecorator(() => 'ada');
    const ByIdOrName = z.union([z.object({ id: z.string() }), z.object({ name: z.string() })]);
    @Controller()
    class Search {
      @Get() find(
        @User() _user: string,
        _undecorated: unknown,
        @Query(ByIdOrName) _query: unknown,
      ) {}
    }
    const { parameters } = (await documented([Search])).paths['/'].get;
    expect(parameters.map(({ name, required }) => [name, required])).toEqual([
      ['id', false],
      ['name', false],
    ]);
  });

  it('shows tuples and records on its page', async () => {
    const place = z.tuple([z.number(), z.string()]);
    const { call } = await echoing(z.object({ place, stock: z.record(z.string(), z.number()) }));
    const { text } = await call('/docs');
    expect(text).toContain('[number, string]');
    expect(text).toContain('(any other key)');
  });

  it('has parameters from annotations, pipes and schemas', async () => {
    @Controller('orders')
    class OrdersController {
      @Get(':id/:line')
      find(
        @Param('id') _id: number,
        @Param('line', ParseUUIDPipe) _line: string,
        @Query('open') _open: boolean,
        @Query('page', new DefaultValuePipe(1), ParseIntPipe) _page: number,
        @Query('sort', new ParseEnumPipe({ Up: 'up', Down: 'down' })) _sort: string,
        @Query('size', z.coerce.number().max(50).optional()) _size: number,
        @Query(z.object({ q: z.string().describe('Words'), near: z.string().optional() }))
        _rest: unknown,
        @Headers('X-Tenant', v.string()) _tenant: string,
        @Cookies('theme') _theme: string,
      ) {}
    }
    const { get } = (await documented([OrdersController])).paths['/orders/{id}/{line}'];
    expect(get).toMatchObject({ operationId: 'OrdersController_find', tags: ['Orders'] });
    expect(get.parameters.map((one) => [one.in, one.name, one.required, one.schema])).toEqual([
      ['path', 'id', true, { type: 'number' }],
      ['path', 'line', true, { type: 'string', format: 'uuid' }],
      ['query', 'open', false, { type: 'boolean' }],
      ['query', 'page', false, { type: 'integer', default: 1 }],
      ['query', 'sort', true, { enum: ['up', 'down'] }],
      ['query', 'size', false, { type: 'number', maximum: 50 }],
      ['query', 'q', true, { type: 'string', description: 'Words' }],
      ['query', 'near', false, { type: 'string' }],
      ['header', 'x-tenant', true, { type: 'string' }],
      ['cookie', 'theme', false, { type: 'string' }],
    ]);
  });

  it('makes one body of named fields', async () => {
    @Controller()
    class Notes {
      @Post() add(@Body('text', z.string()) _text: string, @Body('pinned') _pinned: boolean) {}
    }
    const { requestBody } = (await documented([Notes])).paths['/'].post;
    expect(requestBody.required).toBe(true);
    expect(json(requestBody)).toEqual({
      type: 'object',
      properties: { text: { type: 'string' }, pinned: { type: 'boolean' } },
      required: ['text'],
    });
  });

  it('has the statuses and media types that a route answers with', async () => {
    @Controller()
    class Answers {
      @Get('text') text(): string {
        return '';
      }
      @Get('csv') @Header('Content-Type', 'text/csv; charset=utf-8') async csv() {}
      @Get('away') @Redirect('/text', 301) away() {}
      @Delete(':id')
      @HttpCode(204)
      @UseGuards({ canActivate: () => true })
      @ApiDoc({ responses: { 404: 'No such thing' } })
      remove(@Param('id') _id: number) {}
    }
    const { paths } = await documented([Answers]);
    expect(paths['/text'].get.responses[200].content).toEqual({
      'text/plain': { schema: { type: 'string' } },
    });
    expect(paths['/csv'].get.responses[200].content).toEqual({ 'text/csv': { schema: {} } });
    expect(paths['/away'].get.responses[301].headers).toHaveProperty('Location');
    expect(paths['/{id}'].delete.responses).toEqual({
      204: { description: 'No Content' },
      400: { description: 'Bad Request', content: PROBLEM },
      403: { description: 'Forbidden', content: PROBLEM },
      404: { description: 'No such thing', content: PROBLEM },
      default: { description: 'Any other failure', content: PROBLEM },
    });
  });

  it("writes every form of Fastify's paths, with an id for each operation", async () => {
    @Controller()
    class Paths {
      @Get(['files/*', 'posts/:page?', 'near/:lat-:lng', String.raw`n/:n(^(\d+)$).png`, 'a::b'])
      get() {}
      @Delete('posts/:id') remove(@Param('id') _id: number) {}
      @All('a::b') rest() {}
    }
    const { paths } = await documented([Paths]);
    expect(Object.keys(paths)).toEqual([
      '/files/{wildcard}',
      '/posts',
      '/posts/{page}',
      '/near/{lat}-{lng}',
      '/n/{n}.png',
      '/a:b',
    ]);
    expect(paths['/n/{n}.png'].get.parameters[0].schema.pattern).toBe(String.raw`^(\d+)$`);
    expect(paths['/posts/{page}'].delete.parameters).toEqual([
      { name: 'page', in: 'path', required: true, schema: { type: 'number' } },
    ]);
    expect(Object.keys(paths['/a:b'])).toEqual(['get', 'post', 'put', 'patch', 'delete']);
    const ids = Object.values<object>(paths).flatMap((methods) =>
      Object.values(methods).map((one) => one.operationId),
    );
    expect(new Set(ids).size).toBe(11);
  });

  it('has event streams, but no gateways', async () => {
    @Controller()
    class Events {
      @Sse('events') async *events() {}
    }
    @WebSocketGateway('/feed')
    class Feed {
      @SubscribeMessage('ping') ping() {}
    }
    const { paths } = await documented([Events, Feed]);
    expect(Object.keys(paths)).toEqual(['/events']);
    expect(paths['/events'].get.responses[200].content).toHaveProperty('text/event-stream');
  });

  it('covers mounts and prefixes, also those from a factory', async () => {
    @Controller('users')
    class Users {
      @Get() list() {}
    }
    const admin = moduleOf({
      controllers: [Users],
      imports: [HttpModule.forRootAsync({ useFactory: () => ({ prefix: 'v2' }) })],
    });
    const http = HttpModule.forRootAsync({ useFactory: () => ({ prefix: 'api', openapi: true }) });
    const { call } = await serve(
      { controllers: [Users], imports: [http] },
      { mounts: { '/admin': admin } },
    );
    const paths = Object.keys((await call('/api/openapi.json')).body.paths);
    expect(paths).toEqual(['/api/users', '/admin/v2/users']);
    for (const path of [...paths, '/api/docs']) expect((await call(path)).status).toBe(200);
  });

  it("lays a method's @ApiDoc over its class's, and leaves hidden routes out", async () => {
    @Controller()
    @ApiDoc({ tags: ['Shop'], responses: { 401: 'Sign in' } })
    class Shop {
      @Get('a')
      @ApiDoc('Lists')
      @ApiDoc({ deprecated: true, security: [], responses: { 404: 'None' } })
      a() {}
      @Get('b')
      @ApiDoc({ hidden: true })
      @ResponseSchema(z.string().optional().meta({ id: 'Secret' }))
      b() {}
    }
    const securitySchemes = { bearer: { type: 'http', scheme: 'bearer' } };
    const options = { title: 'Shop', version: '2', securitySchemes, security: [{ bearer: [] }] };
    const { document, call } = await documented([Shop], options);
    expect(document).toMatchObject({
      info: { title: 'Shop', version: '2' },
      components: { securitySchemes },
    });
    expect(document.paths['/a'].get).toMatchObject({
      summary: 'Lists',
      tags: ['Shop'],
      deprecated: true,
      security: [],
      responses: { 401: { description: 'Sign in' }, 404: { description: 'None' } },
    });
    expect(JSON.stringify(document)).not.toMatch(/"\/b"|Secret/);
    expect((await call('/b')).status).toBe(200);
  });

  it.each([
    [false, 200],
    [true, 403],
  ])('with guarded: %s, answers %i behind a global guard', async (guarded, status) => {
    const { call } = await serve({
      imports: [HttpModule.forRoot({ openapi: { guarded } })],
      providers: [{ provide: APP_GUARD, useValue: { canActivate: () => false } }],
    });
    for (const path of ['/docs', '/openapi.json']) expect((await call(path)).status).toBe(status);
  });

  it('explains mistakes at boot', async () => {
    const boot = async (openapi, ...controllers) =>
      (await problemsOf({ controllers, imports: [HttpModule.forRoot({ openapi })] }))[0].message;
    @Controller()
    class Typo {
      @Get() @ApiDoc({ sumary: 'x' } as never) get() {}
    }
    @Controller()
    class Taken {
      @Get('docs') get() {}
    }
    expect(await boot({ titel: 'x' })).toMatch(/no option "titel".*title/);
    expect(await boot(true, Typo)).toMatch(/@ApiDoc on get .*"sumary".*summary/);
    expect(await boot({ security: [{ key: [] }] })).toContain('security scheme "key"');
    expect(await boot(true, Taken)).toContain('GET /docs (the openapi option of HttpModule)');
  });
});

describe('schemas', () => {
  it.each([
    ['zod', z.object({ at: z.date(), size: z.string().transform(Number), big: z.bigint() })],
    [
      'valibot',
      v.object({ at: v.date(), size: v.pipe(v.string(), v.transform(Number)), big: v.bigint() }),
    ],
  ])('of %s may hold dates, transforms and what JSON lacks', async (_, schema) => {
    const { input, output, logs } = await echoing(schema);
    const at = { type: 'string', format: 'date-time' };
    expect(input.properties).toEqual({ at, size: { type: 'string' }, big: {} });
    expect(output.properties).toEqual({ at, size: {}, big: {} });
    expect(logs).toEqual([]);
  });

  const zodTree = z.object({ children: z.array(z.lazy(() => zodTree)) });
  const valibotTree = v.object({ children: v.array(v.lazy(() => valibotTree)) });
  it.each([
    ['zod', zodTree],
    ['zod, nested', z.object({ children: z.array(zodTree) })],
    ['valibot', valibotTree],
  ])('may be recursive: %s', async (_, tree) => {
    const { input, output, schemas } = await echoing(tree);
    const follow = (schema) => (schema.$ref ? schemas[schema.$ref.split('/').at(-1)] : schema);
    for (const side of [input, output]) {
      const child = follow(follow(side).properties.children.items);
      expect(follow(child.properties.children.items)).toBe(child);
    }
  });

  it('that have a name are written once for each side', async () => {
    const user = z.object({ role: z.string().default('guest') }).meta({ id: 'User' });
    @Controller()
    class Users {
      @Post() add(@Body(user) _user: unknown) {}
      @Get() @ResponseSchema(z.array(user)) list() {}
      @Get('me') @ResponseSchema(user) me() {}
    }
    const { paths, schemas } = await documented([Users]);
    expect(Object.keys(schemas)).toEqual(['Problem', 'User', 'UserInput']);
    expect(json(paths['/'].post.requestBody)).toEqual(ref('UserInput'));
    expect(json(paths['/'].get.responses[200]).items).toEqual(ref('User'));
    expect(json(paths['/me'].get.responses[200])).toEqual(ref('User'));
    expect([schemas.User.required, schemas.UserInput.required]).toEqual([['role'], undefined]);
  });

  it('may have any name', async () => {
    const { output, schemas } = await echoing(z.object({ a: z.number().meta({ id: 'a/b 100%' }) }));
    expect(output.properties.a).toEqual(ref('a_b_100_'));
    expect(schemas.a_b_100_).toMatchObject({ type: 'number' });
  });

  it('that cannot be converted allow anything, with one warning', async () => {
    const schema = {
      '~standard': { version: 1, vendor: 'homemade', validate: (value) => ({ value }) },
    };
    const { input, output, logs } = await echoing(schema);
    expect([input, output]).toEqual([{}, {}]);
    expect(logs).toEqual([
      { code: 'UNDOCUMENTED_SCHEMA', message: expect.stringMatching(/Echo\.echo.*homemade/) },
    ]);
  });

  it('cannot stall the boot with a check that never ends', async () => {
    const { paths } = await echoing(z.any().refine(() => new Promise(() => {})));
    expect(paths['/'].post.requestBody.required).toBe(false);
  });
});

describe('the page', () => {
  it("needs only what helmet's policy allows, all from this server", async () => {
    const openapi = { path: 'reference', documentPath: 'spec.json' };
    const { call } = await serve({ imports: [HttpModule.forRoot({ openapi, plugins: [helmet] })] });
    const { text, headers } = await call('/reference');
    expect(headers['content-type']).toBe('text/html; charset=utf-8');
    expect(headers['content-security-policy']).toMatch(
      /script-src 'self';.*style-src [^;]*'unsafe-inline'/,
    );
    expect(text.match(/<script.*/g)).toEqual(['<script defer src="/reference/page.js"></script>']);
    expect(text).not.toMatch(/https?:|\son\w+=/);
    expect(text).toContain('href="/spec.json"');
    const script = await call('/reference/page.js');
    expect(script.headers['content-type']).toContain('text/javascript');
    expect(() => new Script(script.text)).not.toThrow();
  });

  it("keeps users' text as text", async () => {
    const text = `"'></textarea></title><marquee>`;
    const field = z.enum([text]).default(text).describe(text);
    @Controller()
    class Texts {
      @Post('<marquee>')
      @ApiDoc({
        summary: text,
        description: text,
        tags: [text],
        operationId: text,
        produces: text,
        responses: { 404: text },
      })
      add(@Body(z.object({ [text]: field })) _body: unknown, @Query(text, field) _query: string) {}
    }
    const { call } = await documented([Texts], { title: text, version: text, description: text });
    const page = (await call('/docs')).text;
    expect(page).not.toMatch(/<marquee|"'/);
    expect(page).toContain('<title>&#34;&#39;&#62;&#60;/textarea&#62;');
  });

  it('shows the limits of a nullable field', async () => {
    const { call } = await echoing(z.object({ note: z.string().max(200).nullable() }));
    expect((await call('/docs')).text).toMatch(/string \| null<.*length ≤ 200/);
  });

  it('can be left out', async () => {
    const { call } = await documented([], { path: false });
    expect((await call('/docs')).status).toBe(404);
  });
});
