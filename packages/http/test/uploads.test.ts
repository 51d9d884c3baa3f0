import multipart from '@fastify/multipart';
import { Validator } from '@seriousme/openapi-schema-validator';
import {
  Body,
  Controller,
  HttpModule,
  ParseFilePipe,
  Post,
  Query,
  Req,
  StreamableFile,
  UploadedFile,
  UploadedFiles,
  UploadedStream,
  UploadLimits,
  UseGuards,
  type FastifyRequest,
  type HttpOptions,
} from 'beanwire/http';
import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { gate, problemsOf, serve } from './serve.js';

const TYPE = 'multipart/form-data; boundary=b';
const field = (name, value) =>
  `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
const file = (name, content, filename = 'a.txt') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"; filename="${filename}"\r\nContent-Type: text/plain\r\n\r\n${content}\r\n`;
const form = (...parts) => `${parts.join('')}--b--\r\n`;
const head = (path, length) =>
  `POST ${path} HTTP/1.1\r\nHost: x\r\nContent-Type: ${TYPE}\r\nContent-Length: ${length}\r\n\r\n`;

const shown = (one) => one && `${one.fieldname} ${one.originalname} ${one.buffer}`;
const Details = z.object({ title: z.string(), tags: z.array(z.string()).optional() });

async function uploading(options: HttpOptions = {}) {
  const [entered, proceed, failed] = [gate(), gate(), gate()];
  @Controller()
  class Uploads {
    @Post('one') one(@Body() body: unknown, @UploadedFile('doc') doc: UploadedFile) {
      return { body, doc: shown(doc) };
    }
    @Post('details') details(
      @UploadedFile('doc', ParseFilePipe) _file: UploadedFile,
      @Body(Details) body: unknown,
    ) {
      return body;
    }
    @Post('many') many(
      @UploadedFiles() rest: UploadedFile[],
      @UploadedFile('cover') cover: UploadedFile,
    ) {
      return { rest: rest.map(shown), cover: shown(cover) };
    }
    @Post('echo') echo(@UploadedFile() { buffer, size, mimetype }: UploadedFile): StreamableFile {
      return new StreamableFile(buffer, { type: mimetype, filename: String(size) });
    }
    @Post('images') images(
      @UploadedFiles('pic', new ParseFilePipe({ types: ['image/*'] })) all: UploadedFile[],
    ) {
      return all.length;
    }
    @Post('checked') checked(@UploadedFile('doc', z.file().max(3)) doc: UploadedFile) {
      return shown(doc);
    }
    @Post('guarded') @UseGuards({ canActivate: () => false }) guarded(
      @UploadedFile() _file: UploadedFile,
    ) {}
    @Post('roomy') @UploadLimits({ fileSize: Infinity }) roomy(@UploadedFile() doc: UploadedFile) {
      return doc.size;
    }
    @Post('live') async live(
      @UploadedStream() stream: UploadedStream,
      @Query('wait') wait: boolean,
    ) {
      entered.open(stream);
      if (wait) await proceed.opened;
      return textOf(stream ?? Readable.from([])).catch((cause) => {
        failed.open(cause);
        throw new Error('The store failed.', { cause });
      });
    }
    @Post('ignore') ignore(@UploadedStream() _file: UploadedStream) {
      return 'ignored';
    }
    @Post('relay') relay(@UploadedStream() stream: UploadedStream) {
      return stream;
    }
    @Post('kept') async kept(
      @UploadedStream('doc') stream: UploadedStream,
      @Body(Details) { title }: { title: string },
    ) {
      if (title === 'throw') throw new Error('No.');
      return title === 'unread' ? title : `${title} ${stream.originalname} ${await textOf(stream)}`;
    }
    @Post('plain') async plain(@Req() request: FastifyRequest) {
      return request.body['doc'].filename;
    }
  }
  const served = await serve({ controllers: [Uploads], imports: [HttpModule.forRoot(options)] });
  const send = (path, ...parts) => served.post(path, form(...parts), TYPE);
  return { ...served, send, entered: entered.opened, proceed: proceed.open, failed: failed.opened };
}

describe('a form', () => {
  it('brings bytes, types and non-ASCII names as they were', async () => {
    const { url, call } = await uploading();
    const bytes = randomBytes(3_000_001);
    const body = new FormData();
    body.append('any', new Blob([bytes], { type: 'image/png' }));
    const response = await fetch(`${url}/echo`, { method: 'POST', body });
    expect(bytes.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
    expect(response.headers.get('content-type')).toBe('image/png');
    expect(response.headers.get('content-disposition')).toContain('"3000001"');

    const named = new FormData();
    named.append('doc', new Blob(['x']), '../résumé "日本" 😀.txt');
    named.append('größe', 'süß');
    expect((await call('/one', { method: 'POST', body: named })).body).toEqual({
      body: { größe: 'süß' },
      doc: 'doc résumé "日本" 😀.txt x',
    });
  });

  it('gives text on both sides of a file to the schema, and names every failing field', async () => {
    const { send } = await uploading();
    const { body } = await send(
      '/details',
      field('tags', 'a'),
      file('doc', 'x'),
      field('title', 'T'),
    );
    expect(body).toEqual({ title: 'T', tags: ['a'] });
    expect((await send('/details')).body.errors.map(({ path }) => path)).toEqual(['doc', 'title']);
  });

  it('shares files out by name, in order', async () => {
    const { send } = await uploading();
    expect(
      (await send('/many', file('a', 1), file('cover', 2), file('b', ''), file('a', 4, ''))).body,
    ).toEqual({
      rest: ['a a.txt 1', 'b a.txt ', 'a  4'],
      cover: 'cover a.txt 2',
    });
  });

  it('may have an empty file input, no body, another type or another letter case', async () => {
    const { send, post } = await uploading();
    expect((await send('/one', file('doc', '', ''), field('a', 1))).body).toEqual({
      body: { a: '1' },
    });
    expect((await post('/many', '', TYPE)).body).toEqual({ rest: [] });
    expect((await post('/one', '{"a":1}')).body).toEqual({ body: { a: 1 } });
    expect(
      (await post('/one', form(file('doc', 'x')), 'Multipart/Form-Data; Boundary="b"')).body.doc,
    ).toBe('doc a.txt x');
  });

  it('changes nothing with __proto__', async () => {
    const { send } = await uploading();
    const { text } = await send(
      '/one',
      field('__proto__', 1),
      field('constructor', 2),
      field('constructor', 3),
    );
    expect(text).toBe('{"body":{"constructor":["2","3"]}}');
  });

  it.each([
    ['/one', [file('other', 'x')], 'other: takes no file: send it as "doc"'],
    ['/one', [file('doc', 'x'), file('doc', 'y')], 'doc: takes only one file'],
    ['/live', [file('doc', 'x'), file('doc', 'y')], 'doc: takes only one file'],
    ['/images', [], 'pic: is required'],
    ['/images', [file('pic', 'x')], 'pic: must be of type image/*'],
    ['/checked', [file('doc', 'abcd')], 'doc: Too big'],
  ])('is refused at %s with the cause (%#)', async (path, parts, detail) => {
    const { send } = await uploading();
    expect((await send(path, ...parts)).body).toMatchObject({
      status: 400,
      detail: expect.stringContaining(detail),
    });
  });

  it('passes a file schema and a list of types', async () => {
    const { send } = await uploading();
    expect((await send('/checked', file('doc', 'abc'))).text).toBe('doc a.txt abc');
    expect((await send('/images', file('pic', 'x').replace('text/plain', 'Image/PNG'))).body).toBe(
      1,
    );
  });

  it('is read the same however it is split, and refused wherever it is cut', async () => {
    const { app, post } = await uploading();
    const whole = form(
      field('title', 'é'),
      file('none', '', ''),
      file('doc', '\r\n--a\r\n'),
      field('tags', ''),
    );
    const bytes = Buffer.from(whole);
    const expected = {
      '/one': '{"body":{"title":"é","tags":""},"doc":"doc a.txt \\r\\n--a\\r\\n"}',
      '/live': '\r\n--a\r\n',
      '/kept': 'é a.txt \r\n--a\r\n',
    };
    for (const [url, answer] of Object.entries(expected)) {
      const splits = fc.asyncProperty(
        fc.uniqueArray(fc.integer({ min: 1, max: bytes.length - 1 }), {
          maxLength: 40,
          size: 'max',
        }),
        async (cuts) => {
          const ends = [...cuts.toSorted((a, b) => a - b), bytes.length];
          const payload = Readable.from(
            ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end)),
          );
          const response = await app.fastify.inject({
            method: 'POST',
            url,
            payload,
            headers: { 'content-type': TYPE },
          });
          expect(response.body).toBe(answer);
        },
      );
      await fc.assert(splits, { seed: 1, numRuns: 60 });
      for (let length = 1; length < bytes.length - 2; length += 2) {
        const { body } = await post(url, bytes.subarray(0, length), TYPE);
        expect([length, body.status, body.detail]).toEqual([
          length,
          400,
          expect.stringContaining('cut off'),
        ]);
      }
    }
  });

  it('gets a problem document with no boundary, or if the client stops sending', async () => {
    const { post, open } = await uploading();
    expect((await post('/one', 'x', 'multipart/form-data')).body).toMatchObject({
      status: 400,
      detail: expect.stringContaining('boundary'),
    });
    const { socket, closed } = await open();
    socket.end(head('/one', 999) + file('doc', 'x'));
    expect(await closed).toMatch(/^HTTP\/1.1 400.*problem\+json.*cut off/s);
  });

  it('is a 415 on a route that takes no upload', async () => {
    const { send } = await uploading();
    expect((await send('/plain', field('a', 1))).body).toMatchObject({
      status: 415,
      detail: expect.stringContaining('multipart/form-data'),
    });
  });

  it("leaves other routes to a user's @fastify/multipart", async () => {
    const { send } = await uploading({ plugins: [[multipart, { attachFieldsToBody: true }]] });
    expect((await send('/plain', file('doc', 'x'))).text).toBe('a.txt');
    expect((await send('/one', file('doc', 'x'))).body.doc).toBe('doc a.txt x');
  });

  it('is in the OpenAPI document', async () => {
    const { body: document } = await (await uploading({ openapi: true })).call('/openapi.json');
    const binary = { type: 'string', format: 'binary' };
    const schemaOf = (path) =>
      document.paths[path].post.requestBody.content['multipart/form-data'].schema;
    expect(schemaOf('/details')).toMatchObject({
      properties: { doc: binary, title: { type: 'string' } },
      required: ['title', 'doc'],
    });
    expect(schemaOf('/many').properties).toEqual({
      files: { type: 'array', items: binary },
      cover: binary,
    });
    expect(document.paths['/echo'].post.responses).toMatchObject({
      201: { content: { 'application/octet-stream': {} } },
      413: {},
    });
    expect(await new Validator().validate(document)).toEqual({ valid: true });
  });
});

describe('limits', () => {
  const uploads = { fileSize: 5, files: 2, fields: 2, textSize: 6 };

  it('admit exactly what they say, and a route may have its own', async () => {
    const { send } = await uploading({ uploads });
    expect(
      (
        await send(
          '/many',
          file('a', '12345'),
          file('a', '12345'),
          field('a', '123456'),
          field('b', ''),
        )
      ).status,
    ).toBe(201);
    expect((await send('/roomy', file('a', '123456'))).body).toBe(6);
  });

  it("of a class hold for its methods, and yield to a method's own", async () => {
    @Controller()
    @UploadLimits({ fileSize: 2 })
    class Small {
      @Post('class') plain(@UploadedFile() _doc: UploadedFile) {}
      @Post('own') @UploadLimits({ fileSize: 3 }) own(@UploadedFile() _doc: UploadedFile) {}
    }
    const { post } = await serve({ controllers: [Small] });
    const statusOf = async (path) => (await post(path, form(file('a', '123')), TYPE)).status;
    expect([await statusOf('/class'), await statusOf('/own')]).toEqual([413, 201]);
  });

  it.each([
    ['/many', file('a', '123456'.repeat(9)), 'larger than 5 bytes'],
    ['/live', file('a', '123456'.repeat(9)), 'larger than 5 bytes'],
    ['/kept', file('doc', '123456'.repeat(9)), 'larger than 5 bytes'],
    ['/many', file('a', 1).repeat(3), 'more than 2 files'],
    ['/many', field('a', 1).repeat(3), 'more than 2 text fields'],
    ['/many', field('a', 1234).repeat(3), 'text is larger than 6 bytes'],
    ['/roomy', field('a', 'x'.repeat(300_000)), 'text is larger than 6 bytes'],
    ['/roomy', 'x'.repeat(300_000), 'text is larger than 6 bytes'],
  ])('refuse before the body has ended (%#)', async (path, begun, detail) => {
    const { socket, until } = await (await uploading({ uploads })).open();
    socket.write(head(path, begun.length + 99) + begun);
    expect(await until(detail)).toMatch(/^HTTP\/1.1 413.*problem\+json/s);
  });

  it.each([
    ['/one', 413],
    ['/guarded', 403],
  ])(
    'and guards refuse %s before its first byte, and hold up no shutdown',
    async (path, status) => {
      const { app, open, logs } = await uploading({ shutdownTimeout: 4000 });
      const { socket, until, closed } = await open();
      socket.write(head(path, 2 ** 30));
      expect(await until('}')).toContain(`HTTP/1.1 ${status}`);
      await Promise.all([app.close(), closed]);
      expect(logs).toEqual([]);
    },
  );

  it('are heard by a client that sends everything first, whose connection lives on', async () => {
    const { socket, until } = await (await uploading()).open();
    for (const [path, size] of [
      ['/one', 11 * 2 ** 20],
      ['/ignore', 2 ** 22],
      ['/one', 1],
    ]) {
      const body = form(file('doc', 'x'.repeat(size)));
      socket.write(head(path, body.length) + body);
    }
    expect((await until('doc a.txt x')).match(/HTTP\/1.1 \d+/g)).toEqual([
      'HTTP/1.1 413',
      'HTTP/1.1 201',
      'HTTP/1.1 201',
    ]);
  });

  it('hang up on a refused client that never finishes', async () => {
    const { socket, until, closed } = await (await uploading()).open();
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    socket.write(head('/one', 2 ** 30));
    await until('}');
    vi.advanceTimersByTime(5000);
    expect(await closed).toContain('413');
  });

  it('are checked at boot', async () => {
    const [problem] = await problemsOf({
      imports: [HttpModule.forRoot({ uploads: { fileSize: '1mb' as never } })],
    });
    expect(problem.message).toMatch(/fileSize.*whole number/);
  });
});

describe('a stream', () => {
  it('reaches the handler while it is being sent, and fails if the client leaves', async () => {
    const { open, entered, failed } = await uploading();
    const { socket } = await open();
    socket.write(head('/live', 999) + file('doc', 'x', 'é.txt'));
    expect(await entered).toMatchObject({
      fieldname: 'doc',
      originalname: 'é.txt',
      mimetype: 'text/plain',
    });
    socket.destroy();
    expect(await failed).toMatchObject({ status: 400 });
  });

  it('is taken from the socket only as fast as it is read', async () => {
    const { app, send, call, entered, proceed } = await uploading();
    let socket;
    app.fastify.server.once('connection', (first) => (socket = first));
    const answer = send('/live?wait=true', file('doc', 'x'.repeat(2 ** 23)));
    await entered;
    for (let before = -1; before !== socket.bytesRead;) {
      before = socket.bytesRead;
      await call('/elsewhere');
    }
    expect(socket.bytesRead).toBeLessThan(2 ** 20);
    proceed();
    expect((await answer).text).toHaveLength(2 ** 23);
  });

  it('can be the response', async () => {
    const { send } = await uploading();
    expect((await send('/relay', file('doc', 'x'.repeat(2 ** 20)))).text).toHaveLength(2 ** 20);
  });
});

describe.runIf(existsSync('/proc/self/fd'))('a stream that waits on disk for later fields', () => {
  function watchDisk() {
    const folder = mkdtempSync(join(tmpdir(), 'uploads-'));
    vi.stubEnv('TMPDIR', folder);
    onTestFinished(() => (vi.unstubAllEnvs(), rmSync(folder, { recursive: true })));
    const isOurs = (fd) => {
      try {
        return readlinkSync(`/proc/self/fd/${fd}`).startsWith(folder);
      } catch {
        return false; // It has been closed since it was listed.
      }
    };
    const state = () => ({
      files: readdirSync(folder),
      handles: readdirSync('/proc/self/fd').filter(isOurs).length,
    });
    return (handles) => vi.waitFor(() => expect(state()).toEqual({ files: [], handles }), 20_000);
  }

  it.each([
    [field('title', 'T'), 'T a.txt xyz'],
    [field('title', 'unread'), 'unread'],
    [field('title', 'throw'), '"status":500'],
    [field('other', ''), '"status":400'],
    [file('doc', 'again'), 'only one file'],
  ])('leaves nothing behind (%#)', async (last, answer) => {
    const untilHandles = watchDisk();
    const { send } = await uploading();
    expect((await send('/kept', file('doc', 'xyz'), last)).text).toContain(answer);
    await untilHandles(0);
  });

  it.each(['an abort', 'shutdown'])('leaves nothing behind after %s', async (end) => {
    const untilHandles = watchDisk();
    const { app, open } = await uploading({ shutdownTimeout: 50 });
    const { socket } = await open();
    socket.write(head('/kept', 999) + file('doc', 'x'));
    await untilHandles(1);
    if (end === 'an abort') socket.destroy();
    else await app.close().catch(() => {});
    await untilHandles(0);
  });
});
