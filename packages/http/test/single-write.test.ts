import { Controller, Get, HttpModule, Param, Res } from 'beanwire/http';
import { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gate, GET, serve } from './serve.js';
import { exchange, TRANSPORTS } from './transports.js';

const TEXT = 'aé€😀';

@Controller()
class Pages {
  @Get('text/:times') text(@Param('times') times: number) {
    return TEXT.repeat(times);
  }
  @Get('bytes') bytes() {
    return Buffer.from([0, 255, 128]);
  }
  @Get('latin1') latin1(@Res() reply) {
    reply.hijack().raw.writeHead(200, { 'content-length': 2 }).end('éÿ', 'latin1');
  }
  @Get('halves') halves(@Res() reply) {
    const { raw } = reply.hijack();
    raw.writeHead(200, { 'content-length': 2 }).write('a');
    raw.end('b');
  }
}

const bodyOf = (response) => response.subarray(response.indexOf('\r\n\r\n') + 4);

describe.each(Object.entries(TRANSPORTS))('over %s', (_, transport) => {
  async function start() {
    const imports = [HttpModule.forRoot({ fastify: transport.options() })];
    const { url } = await serve({ imports, controllers: [Pages] });
    return (...requests) => exchange(transport, url, requests);
  }

  it.each([
    ['an empty text', '/text/0', Buffer.alloc(0)],
    ['a short text', '/text/1', Buffer.from(TEXT)],
    ['a text that no socket takes at once', '/text/1000000', Buffer.from(TEXT.repeat(1_000_000))],
    ['bytes', '/bytes', Buffer.from([0, 255, 128])],
    ['a text in another encoding', '/latin1', Buffer.from([0xe9, 0xff])],
    ['two writes', '/halves', Buffer.from('ab')],
  ])('sends %s whole', async (_name, path, expected) => {
    const send = await start();
    expect(bodyOf(await send(GET(path, 'close'))).equals(expected)).toBe(true);
  });

  it('answers pipelined requests in order', async () => {
    const send = await start();
    const answers = await send(GET('/text/3'), GET('/text/1'), GET('/text/2', 'close'));
    const bodies = String(answers).split(/HTTP\/1.1 200 [^]*?\r\n\r\n/);
    expect(bodies).toEqual(['', TEXT.repeat(3), TEXT, TEXT.repeat(2)]);
  });

  it('sends a text in a single write, and leaves several chunks to Node', async () => {
    const writev = vi.spyOn(Socket.prototype, '_writev');
    onTestFinished(() => writev.mockRestore());
    const send = await start();
    await send(GET('/text/1', 'close'));
    expect(writev).not.toHaveBeenCalled();
    await send(GET('/bytes', 'close'));
    expect(writev).toHaveBeenCalledOnce();
  });
});

it('serves a connection that is no socket', async () => {
  const { app } = await serve({ controllers: [Pages] });
  const { open, opened } = gate();
  const chunks = [];
  const write = (chunk, _encoding, done) => (chunks.push(chunk), done());
  const connection = new Duplex({ read() {}, write, final: open });
  app.getHttpServer().emit('connection', connection);
  connection.push(GET('/bytes', 'close'));
  await opened;
  connection.destroy();
  expect([...bodyOf(Buffer.concat(chunks))]).toEqual([0, 255, 128]);
});
