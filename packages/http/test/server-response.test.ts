// Each case runs twice, with our response class and with Node's, and must be seen to do the same.
import { Controller, Get, HttpModule, Res } from 'beanwire/http';
import { once } from 'node:events';
import { OutgoingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gate, GET, serve } from './serve.js';
import { exchange, TRANSPORTS } from './transports.js';

const NODES = { ServerResponse };
const TEXT = 'aé€😀';
const LONG = TEXT.repeat(1_000_000);

const sized = (response, body = TEXT) =>
  response.writeHead(200, { 'content-length': Buffer.byteLength(body) });

/** For each: how it answers, and the body that the client must get. */
const ANSWERS = {
  'a text': [(response) => sized(response).end(TEXT), TEXT],
  'an empty text': [(response) => sized(response, '').end(''), ''],
  'a text that no socket takes at once': [(response) => sized(response, LONG).end(LONG), LONG],
  'a text with no headers ahead of it': [(response) => response.end(TEXT), TEXT],
  'a text and a callback': [(response, see) => response.end(TEXT, () => see('done')), TEXT],
  'a text, no encoding and a callback': [
    (response, see) => response.end(TEXT, null, () => see('done')),
    TEXT,
  ],
  'a text in another encoding': [(response) => response.end('c3a9', 'hex'), 'é'],
  bytes: [(response) => response.end(Buffer.from(TEXT)), TEXT],
  'a write, and the same text again': [
    (response, see) => (sized(response, 'aa').write('a', () => see('written')), response.end('a')),
    'aa',
  ],
  'a text after its headers were flushed': [
    (response) => (sized(response).flushHeaders(), response.end(TEXT)),
    TEXT,
  ],
  'a text while it is corked': [(response) => (response.cork(), response.end(TEXT)), TEXT],
  'a chunk that reads as its own length': [
    (response) => response.writeHead(200).end('1'),
    '1\r\n1\r\n0\r\n\r\n',
  ],
  'a chunk and a trailer': [
    (response) => (response.writeHead(200).addTrailers({ sum: '7' }), response.end('a')),
    '1\r\na\r\n0\r\nsum: 7\r\n\r\n',
  ],
  'a text that its status forbids': [(response) => response.writeHead(204).end(TEXT), ''],
  'a second text after the end': [(response) => response.end('a').end('b'), 'a'],
  'a text of the wrong length, and then the right one': [
    (response, see) => {
      sized(response, 'aa').strictContentLength = true;
      try {
        response.end('a');
      } catch (error) {
        see(error.code);
      }
      response.write('a');
      response.end('a');
    },
    'aa',
  ],
  'a text, through a wrapper': [
    (response) => {
      const { end } = response;
      response.end = (body) => end.call(response, body.toUpperCase());
      response.end('a');
    },
    'A',
  ],
};

const EVENTS = ['prefinish', 'finish', 'drain', 'close', 'error'];
const STATE = ['headersSent', 'writableEnded', 'writableFinished', 'destroyed'];

/** Starts an app that lets `answer` use the raw response, and keeps a log of each response. */
async function start(fastify, answer) {
  const logs = [];
  @Controller()
  class Pages {
    @Get() page(@Res() reply) {
      const { raw } = reply.hijack();
      const seen = [];
      const see = (what) => seen.push([what, ...STATE.filter((key) => raw[key])].join(' '));
      for (const event of EVENTS) raw.on(event, (error) => see(error?.code ?? event));
      logs.push(new Promise((resolve) => raw.on('close', () => resolve(nextTurn(seen)))));
      raw.sendDate = false;
      answer(raw, see);
    }
    @Get('json') json() {
      return { text: TEXT };
    }
  }
  const imports = [HttpModule.forRoot({ fastify })];
  return { ...(await serve({ imports, controllers: [Pages] })), logs };
}

const bodyOf = (response) => response.slice(response.indexOf('\r\n\r\n') + 4);

describe.each(Object.entries(TRANSPORTS))('over %s', (_, transport) => {
  async function observe(server, answer, requests) {
    const { app, url, logs } = await start(transport.options(server), answer);
    const sends = [];
    app.getHttpServer().prependOnceListener('request', ({ socket }) => {
      sends.push(vi.spyOn(socket, '_write'), vi.spyOn(socket, '_writev'));
    });
    const received = String(await exchange(transport, url, requests));
    const packets = sends.flatMap((spy) => spy.mock.calls).length;
    return { received, packets, seen: await Promise.all(logs) };
  }

  async function compare(answer, ...requests) {
    const ours = await observe({}, answer, requests);
    const nodes = await observe(NODES, answer, requests);
    expect(ours.seen).toEqual(nodes.seen);
    expect(ours.seen).toHaveLength(requests.length);
    expect(ours.packets).toBe(nodes.packets);
    // A difference between two long texts would take minutes to print.
    expect(ours.received === nodes.received, 'the same bytes').toBe(true);
    return ours.received;
  }

  describe.each(Object.entries(ANSWERS))('answering with %s', (_name, [answer, body]) => {
    it('sends it whole', async () => {
      expect(bodyOf(await compare(answer, GET('/', 'close'))) === body).toBe(true);
    });

    it('sends no body for HEAD', async () => {
      expect(bodyOf(await compare(answer, GET('/', 'close').replace('GET', 'HEAD')))).toBe('');
    });
  });

  it('answers pipelined requests in order, whichever ends first', async () => {
    const answer = (response) => {
      const turn = response.req.url.at(-1);
      if (turn === '1') setTimeout(() => response.end(turn), 20);
      else response.end(turn);
    };
    const received = await compare(answer, GET('/?1'), GET('/?2'), GET('/?3', 'close'));
    expect(received.split(/HTTP\/1.1 200 [^]*?\r\n\r\n/)).toEqual(['', '1', '2', '3']);
  });

  it.each([2, 9])('sends nothing of a text that breaks a strict length of %i', async (length) => {
    const answer = (response, see) => {
      response.strictContentLength = true;
      response.setHeader('content-length', length);
      try {
        response.end('abcd');
      } catch (error) {
        see(error.code);
      }
      response.destroy();
    };
    expect(await compare(answer, GET('/', 'close'))).toBe('');
  });

  it('sends nothing once its socket is destroyed', async () => {
    const answer = (response) => (response.socket.destroy(), response.end(TEXT));
    expect(await compare(answer, GET('/'))).toBe('');
  });

  it('hands JSON to the socket in one write, which is not queued', async () => {
    const { app, url } = await start(transport.options());
    const writes = [];
    app.getHttpServer().prependListener('request', ({ socket }) => {
      socket.write = (...args) => {
        writes.push({ body: bodyOf(args[0]), corked: socket.writableCorked });
        return Socket.prototype.write.apply(socket, args);
      };
    });
    await exchange(transport, url, [GET('/json', 'close')]);
    expect(writes).toEqual([{ body: JSON.stringify({ text: TEXT }), corked: 0 }]);
  });
});

it.each([
  ['before the write', TEXT, (leave, end) => (leave(), end())],
  ['during the write', LONG, (leave, end) => (end(), leave())],
])('ends as Node does if the client resets the connection %s', async (_, body, inOrder) => {
  async function observe(http) {
    const answered = gate();
    const { open, logs } = await start({ http }, (response, see) => {
      response.socket.on('error', (error) => see(error.syscall));
      inOrder(
        () => client.resetAndDestroy(),
        () => response.end(body, () => see('done')),
      );
      answered.open();
    });
    const { socket: client } = await open();
    client.write(GET('/'));
    await answered.opened;
    return logs[0];
  }
  expect(await observe({})).toEqual(await observe(NODES));
});

it("shows the body to a tool that wraps Node's own `end`", async () => {
  const end = vi.spyOn(OutgoingMessage.prototype, 'end');
  onTestFinished(() => end.mockRestore());
  const { url } = await start({}, (response) => response.end(TEXT));
  await exchange(TRANSPORTS.http, url, [GET('/', 'close')]);
  expect(end.mock.calls.map(([body]) => body)).toEqual([TEXT]);
});

it.each([
  ['as a stream does', (connection) => connection],
  [
    'before `write` returns',
    (connection) => Object.assign(connection, { write: connection._write }),
  ],
])('serves a connection that is no socket, and calls back %s', async (_, prepare) => {
  const { app } = await start({}, (response) => response.end(TEXT));
  const chunks = [];
  const write = (chunk, _encoding, done) => (chunks.push(chunk), done?.());
  const connection = prepare(new Duplex({ read() {}, write }));
  onTestFinished(() => void connection.destroy());
  app.getHttpServer().emit('connection', connection);
  connection.push(GET('/', 'close'));
  await once(connection, 'finish');
  expect(bodyOf(chunks.join(''))).toBe(TEXT);
});
