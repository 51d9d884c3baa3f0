// Each case runs twice, with our request class and with Node's, and must be seen to do the same.
import { Controller, Get, HttpModule, Req, Res, WebSocketGateway } from 'beanwire/http';
import { createHook } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import { IncomingMessage, ServerResponse } from 'node:http';
import { finished, PassThrough } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { GET, serve } from './serve.js';
import { exchange, TRANSPORTS } from './transports.js';

const NODES = { IncomingMessage, ServerResponse };

/** When a use begins. */
const MOMENTS = {
  'in the handler': (_response, begin) => begin(),
  'once the response is sent': (response, begin) => response.on('finish', begin),
  'as the response closes': (response, begin) => response.on('close', begin),
  'in a close listener that an onResponse hook adds': (response, begin) =>
    response.on('finish', () => response.on('close', begin)),
  'long after': (response, begin) => response.on('close', () => setImmediate(() => begin())),
};

const listenTo =
  (...events) =>
  (request, see) =>
    events.reduce((_, event) => request.on(event, () => see(event)), request);

const USES = {
  'doing nothing': () => {},
  'listening for end': listenTo('end'),
  'listening for close': listenTo('close'),
  'listening for data': listenTo('data', 'end'),
  'listening for readable': listenTo('readable', 'end'),
  'listening for every ending': listenTo('aborted', 'end', 'close'),
  'listening for close a tick after its end': (request, see) =>
    request.on('end', () => process.nextTick(() => listenTo('close')(request, see))),
  'awaiting its finish': (request, see) => finished(request, (error) => see(error?.code ?? 'done')),
  iterating: (request, see) =>
    request.toArray().then(
      (chunks) => see(chunks.join('')),
      (error) => see(error.code),
    ),
  piping: (request, see) => request.pipe(new PassThrough()).on('finish', () => see('finish')),
  reading: (request, see) => see(String(listenTo('end')(request, see).read())),
  resuming: (request, see) => listenTo('end')(request, see).resume(),
  pausing: (request, see) => listenTo('pause', 'end')(request, see).pause(),
  'pausing in silence': (request) => request.pause(),
  'destroying with an error': (request, see) =>
    listenTo('error', 'end')(request, see).destroy(new Error('no')),
  destroying: (request, see) => listenTo('aborted', 'close')(request, see).destroy(),
  'destroying at its end': (request, see) =>
    listenTo('close')(request, see).on('end', () => request.destroy()),
};

const STATE = [
  'aborted',
  'closed',
  'complete',
  'destroyed',
  'errored',
  'readable',
  'readableAborted',
  'readableEnded',
  'readableFlowing',
  'readableLength',
];

/** Serves `requests`, and gives what `use` saw of each, and the state that each was left in. */
async function observe(server, use, options = {}) {
  const {
    transport = TRANSPORTS.http,
    requests = [GET('/', 'close')],
    answer = nextTurn,
    also = [],
  } = options;
  const seen = [];
  @Controller()
  class Pages {
    @Get() page(@Req() { raw: request }, @Res({ passthrough: true }) { raw: response }) {
      const events = [];
      seen.push({ request, events });
      use(request, response, (event) => events.push(event));
      return answer('page');
    }
  }
  const imports = [HttpModule.forRoot({ fastify: transport.options(server) })];
  const { url } = await serve({ imports, controllers: [Pages, ...also] });
  const answers = String(await exchange(transport, url, requests)).match(/HTTP\/1.1 \d+/g);
  await nextTurn();
  await nextTurn();
  const states = seen.map(({ request, events }) => ({
    events,
    paused: request.isPaused(),
    ...Object.fromEntries(STATE.map((key) => [key, request[key]])),
  }));
  return { answers, states };
}

async function expectSame(use, options) {
  const ours = await observe({}, use, options);
  expect(ours).toEqual(await observe(NODES, use, options));
  expect(ours.states).not.toEqual([]);
  return ours;
}

const at = (moment, use) => (request, response, see) =>
  MOMENTS[moment](response, () => use(request, see));

// Node's ticks for the end of the request come before or after those of the response.
describe.each([
  ['at once', (text) => text],
  ['in a microtask', (text) => Promise.resolve(text)],
  ['later', nextTurn],
])('with an answer that comes %s', (_, answer) => {
  describe.each(Object.keys(MOMENTS))('%s', (moment) => {
    it.each(Object.keys(USES))("%s finds what it does on Node's request", async (use) => {
      await expectSame(at(moment, USES[use]), { answer });
    });
  });
});

const afterTicks = (count, then) =>
  count === 0 ? then() : process.nextTick(afterTicks, count - 1, then);

describe.each([
  ['that is kept alive', {}, [GET('/')], [GET('/')], [GET('/')]],
  ['that closes', {}, [GET('/', 'close')]],
  ['with a queue of requests', {}, [GET('/'), GET('/'), GET('/', 'close')]],
  ['with no keep-alive timer', { keepAliveTimeout: 0, connectionTimeout: 60_000 }, [GET('/')]],
])('on a connection %s', (_, settings, ...batches) => {
  /** The events that each request's listener hears, if it is added so many ticks after `event`. */
  async function heardLate(http, event, ticks) {
    const heard = [];
    @Controller()
    class Pages {
      @Get() page(@Req() { raw: request }, @Res({ passthrough: true }) { raw: response }) {
        const index = heard.length;
        const listen = () => listenTo('end', 'close')(request, (name) => events.push(name));
        const events = (heard[index] = []);
        response.on(event, () => afterTicks(ticks, listen));
        return sleep(index * 10, `page ${index + 1}`);
      }
    }
    const imports = [HttpModule.forRoot({ fastify: { ...settings, http } })];
    const { app, open } = await serve({ imports, controllers: [Pages] });
    // Fastify takes 0 for its default.
    app.getHttpServer().keepAliveTimeout = settings.keepAliveTimeout ?? 5000;
    const { socket, until } = await open();
    let sent = 0;
    for (const batch of batches) {
      socket.write(batch.join(''));
      await until(`page ${(sent += batch.length)}`);
    }
    await nextTurn();
    return heard;
  }

  it.each(['finish', 'close'])('a listener added ticks after %s misses nothing', async (event) => {
    for (const ticks of [1, 2, 3]) {
      const nodes = await heardLate(NODES, event, ticks);
      if (ticks === 1) expect(nodes[0]).toContain('close');
      expect(await heardLate({}, event, ticks)).toEqual(
        nodes.map((events) => expect.arrayContaining(events)),
      );
    }
  });
});

it.each(['in the handler', 'once the response is sent'])('tells of resume %s', async (moment) => {
  const { states } = await expectSame(at(moment, listenTo('resume')));
  expect(states[0].events).toEqual(['resume']);
});

it('shows every event to a wrapper of emit', async () => {
  const { states } = await expectSame((request, _response, see) => {
    const emit = request.emit.bind(request);
    request.emit = (event, ...args) => (see(event), emit(event, ...args));
  });
  expect(states[0].events).toEqual(['readable', 'resume', 'end', 'close']);
});

it('gives out bytes that were put back once the response was sent', async () => {
  const putBack = (request, see) => listenTo('data', 'end')(request, see).unshift('a');
  const { states } = await expectSame(at('once the response is sent', putBack));
  expect(states[0].events).toEqual(['data', 'end']);
});

function countTicks(request, response, see) {
  const init = (_id, _type, _trigger, { args }) => args?.includes(request) && see('tick');
  const hook = createHook({ init });
  onTestFinished(() => void hook.disable());
  response.prependListener('finish', () => hook.enable());
}

it('leaves a request that has a listener to Node, tick for tick', async () => {
  const { states } = await expectSame((request, response, see) =>
    countTicks(listenTo('end', 'close')(request, see), response, see),
  );
  expect(states[0].events).toContain('tick');
});

describe.each(Object.entries(TRANSPORTS))('over %s', (_, transport) => {
  it('ends each of several pipelined requests, with or without an unread body', async () => {
    const withBody = 'GET / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\nab';
    const requests = [GET('/'), withBody, GET('/'), GET('/', 'close')];
    const use = at('once the response is sent', USES['listening for every ending']);
    const { answers, states } = await expectSame(use, { transport, requests });
    expect(answers).toEqual(requests.map(() => 'HTTP/1.1 200'));
    expect(states.map(({ events }) => events)).toEqual(requests.map(() => ['end', 'close']));
  });

  @WebSocketGateway('/feed')
  class Feed {}

  it.each([
    ['alone', []],
    ['beside a gateway', [Feed]],
  ])('ends a request that nobody uses in one tick, %s', async (_name, also) => {
    const [ours] = (await observe({}, countTicks, { transport, also })).states;
    const [nodes] = (await observe(NODES, countTicks, { transport, also })).states;
    expect(ours).toMatchObject({
      events: ['tick'],
      readableEnded: true,
      closed: true,
      aborted: false,
    });
    expect(nodes.events.length).toBeGreaterThan(2);
  });
});

it('does not push a response past its limit of listeners', async () => {
  const warn = vi.spyOn(process, 'emitWarning');
  onTestFinished(() => warn.mockRestore());
  const { states } = await expectSame((_request, response) => {
    while (response.listenerCount('close') < response.getMaxListeners())
      response.on('close', () => {});
  });
  expect(states[0].closed).toBe(true);
  expect(warn).not.toHaveBeenCalled();
});

it.each([
  [
    'has an emit of its own',
    (response) => (response.emit = EventEmitter.prototype.emit.bind(response)),
  ],
  [
    'was given another prototype',
    (response) => Object.setPrototypeOf(response, ServerResponse.prototype),
  ],
  [
    'lost its close listeners',
    (response) => response.on('finish', () => response.removeAllListeners('close')),
  ],
  [
    'is told twice that it closed',
    (response) => response.once('close', () => setImmediate(() => response.emit('close'))),
  ],
])('ends a request once, whose response %s', async (_, change) => {
  const { states } = await expectSame((request, response, see) => {
    const emit = request.emit.bind(request);
    request.emit = (event) => (see(event), emit(event));
    change(response);
  });
  expect(states[0].events).toEqual(['readable', 'resume', 'end', 'close']);
});

@Controller()
class Keeper {
  request;
  @Get() page(@Req() { raw }) {
    this.request = raw;
    return nextTurn('page');
  }
}

it('lets go of the request while its connection stays open', async () => {
  const { app, call } = await serve({ controllers: [Keeper] });
  await call('/');
  await nextTurn();
  expect(app.container.get(Keeper).request.socket.parser.incoming).toBeNull();
});

it('reads on after answering a request whose body is still to come', async () => {
  const { app, open } = await serve({ controllers: [Keeper] });
  const { socket, until, closed } = await open();
  socket.write('GET / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\n');
  await until('page');
  const { request } = app.container.get(Keeper);
  expect(request.readableEnded).toBe(false);
  socket.write(`ab${GET('/', 'close')}`);
  expect((await closed).match(/page/g)).toHaveLength(2);
  expect(request).toMatchObject({ readableEnded: true, aborted: false });
});
