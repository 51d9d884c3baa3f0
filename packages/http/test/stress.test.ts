import {
  ApplicationScope,
  Container,
  Inject,
  Injectable,
  PostConstruct,
  PreDestroy,
  RequestScope,
  Scope,
  SessionScope,
  WebSocketScope,
} from 'beanwire';
import {
  Body,
  Controller,
  Get,
  HttpModule,
  MessageBody,
  Param,
  Post,
  redisSessionStore,
  Session,
  Sse,
  SubscribeMessage,
  WebSocketGateway,
} from 'beanwire/http';
import fc from 'fast-check';
import { Agent, request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from './serve.js';
import { hasRedis, startRedis } from './session/redis-server.js';

const LONG = Boolean(process.env.BEANWIRE_LONG);
const SEEDS = Array.from({ length: LONG ? 60 : 4 }, (_, index) => index + 1);
const RUNS = (hasRedis ? ['memory', 'Redis'] : ['memory']).flatMap((store) =>
  SEEDS.map((seed) => [store, seed] as const),
);
const [CLIENTS, STEPS] = [12, LONG ? 150 : 40];

const KINDS = [
  'get',
  'throw',
  'late',
  'abort',
  'slow-body',
  'cut-body',
  'renew',
  'logout',
  'stream',
  'socket',
  'dropped-socket',
] as const;
const step = fc.record({ kind: fc.constantFrom(...KINDS), turns: fc.nat(6) });

async function wait(turns: number) {
  while (turns-- > 0) await turn();
}

/** An app whose beans count their lives, and complain of any use by a second owner or after their end. */
function countingApp(session: object) {
  const alive = new Set<string>();
  const made: Record<string, number> = {};
  const faults: string[] = [];

  class Counted {
    private owner: string | undefined;
    /** On Redis, one session bean is a new object at each request. */
    private serial = '';
    @PostConstruct() begin() {
      const { name } = this.constructor;
      made[name] = (made[name] ?? 0) + 1;
      alive.add((this.serial = `${name} ${made[name]}`));
    }
    @PreDestroy() async end() {
      await turn();
      if (!alive.delete(this.serial)) faults.push(`${this.constructor.name} was destroyed twice`);
    }
    claim(owner: string) {
      if (!alive.has(this.serial)) faults.push(`${this.constructor.name} was used after its end`);
      if ((this.owner ??= owner) !== owner)
        faults.push(`${owner} saw the ${this.constructor.name} of ${this.owner}`);
    }
  }
  @Scope('prototype')
  class Part extends Counted {}
  @RequestScope()
  class Trail extends Counted {
    @Inject() part!: Part;
  }
  @RequestScope()
  class Transaction extends Counted {
    @PostConstruct() async open() {
      await turn();
    }
  }
  @Injectable('cart')
  @SessionScope()
  class Cart extends Counted {}
  @WebSocketScope()
  class Line extends Counted {}
  @ApplicationScope()
  class Totals extends Counted {}

  @Injectable()
  class Work extends Counted {
    constructor(
      private trail: Trail,
      private transaction: Transaction,
      private cart: Cart,
      private totals: Totals,
    ) {
      super();
    }
    /** An id is the client, the step, and how many turns to take. */
    async run(id: string) {
      const [client, , turns] = id.split('-');
      for (const pause of [0, Number(turns)]) {
        await wait(pause);
        for (const bean of [this.trail, this.trail.part, this.transaction]) bean.claim(id);
        this.cart.claim(client!);
        this.totals.claim('all');
      }
      return id;
    }
  }

  @Controller()
  class Routes {
    constructor(
      private work: Work,
      private session: Session,
      private container: Container,
    ) {}
    @Get('get/:id') get(@Param('id') id: string) {
      return this.work.run(id);
    }
    @Post('post') post(@Body('id') id: string) {
      return this.work.run(id);
    }
    @Get('throw/:id') async fail(@Param('id') id: string) {
      throw new RangeError(await this.work.run(id));
    }
    @Get('late/:id') async late(@Param('id') id: string) {
      await this.work.run(id);
      this.container.waitUntil(this.work.run(id));
      return id;
    }
    @Get('renew/:id') async renew(@Param('id') id: string) {
      await this.session.regenerate();
      return this.work.run(id);
    }
    @Get('logout/:id') async logout(@Param('id') id: string) {
      await this.work.run(id);
      await this.session.invalidate();
      return id;
    }
    @Sse('stream/:id') async *stream(@Param('id') id: string) {
      yield { data: await this.work.run(id) };
      await new Promise(() => {});
    }
  }

  @WebSocketGateway('socket')
  class Gateway {
    constructor(
      private work: Work,
      private line: Line,
    ) {}
    @SubscribeMessage('run') run(@MessageBody() id: string) {
      this.line.claim(id.split('-').slice(0, 2).join());
      return this.work.run(id);
    }
  }

  const metadata = {
    imports: [HttpModule.forRoot({ session, shutdownTimeout: 30_000 })],
    controllers: [Routes, Gateway],
    providers: [Part, Trail, Transaction, Cart, Line, Totals, Work],
  };
  return { metadata, alive, made, faults };
}

/** One browser. Each call ends with the answer, or with `undefined` if the connection did. */
function browser(url: string) {
  const agent = new Agent({ keepAlive: true });
  let cookie = '';
  const send = (
    path: string,
    method: string,
    drive: (sending: ReturnType<typeof request>) => unknown,
  ) =>
    new Promise<string | undefined>((resolve) => {
      const sending = request(url + path, {
        method,
        agent,
        headers: { cookie, 'content-type': 'application/json' },
      });
      sending
        .on('error', () => resolve(undefined))
        .on('response', (response: IncomingMessage) => {
          cookie = response.headers['set-cookie']?.[0]?.split(';')[0] ?? cookie;
          if (path.startsWith('/stream'))
            return void response
              .once('data', () => sending.destroy())
              .on('error', () => {})
              .on('close', resolve);
          text(response).then(
            (body) => resolve(response.statusCode! < 300 ? body : undefined),
            () => resolve(undefined),
          );
        });
      drive(sending);
    });
  const talk = (id: string, drops: boolean) =>
    new Promise<undefined>((resolve) => {
      const socket = new WebSocket(`${url}/socket`, { headers: { cookie } });
      socket.on('error', () => {}).on('close', () => resolve(undefined));
      socket.on('message', () => (drops ? socket.terminate() : socket.close()));
      socket.on('open', () =>
        ['a', 'b', 'c'].forEach((tag) =>
          socket.send(JSON.stringify({ event: 'run', data: `${id}-${tag}` })),
        ),
      );
    });

  return (kind: (typeof KINDS)[number], id: string, turns: number) => {
    if (kind.endsWith('socket')) return talk(id, kind === 'dropped-socket');
    if (kind === 'abort')
      return send(`/get/${id}`, 'GET', (sending) =>
        sending.end(() => void wait(turns).then(() => sending.destroy())),
      );
    if (!kind.endsWith('body')) return send(`/${kind}/${id}`, 'GET', (sending) => sending.end());
    return send('/post', 'POST', async (sending) => {
      sending.write('{"id":');
      await wait(turns * 2);
      if (kind === 'cut-body') sending.destroy();
      else sending.end(`"${id}"}`);
    });
  };
}

// vitest fails the run on any unhandled rejection.
it.each(RUNS)(
  'destroys what it made, and mixes no one up, through a shutdown under stress (%s, seed %i)',
  async (store, seed) => {
    const onRedis = store === 'Redis';
    const client = onRedis && (await (await startRedis()).connect());
    const session = client
      ? { store: redisSessionStore({ client, timeout: 20_000 }) }
      : { maxSessions: 8 };
    const { metadata, alive, made, faults } = countingApp(session);
    const { app, url, logs } = await serve(metadata);
    const scripts = fc.sample(fc.array(step, { minLength: STEPS, maxLength: STEPS }), {
      seed,
      numRuns: CLIENTS,
    });
    let [done, answered] = [0, 0];
    let closing: Promise<void> | undefined;

    await Promise.all(
      scripts.map(async (script, client) => {
        const act = browser(url);
        for (const [index, { kind, turns }] of script.entries()) {
          // The port is free once the app has closed, and may be another test's by then.
          if (closing) return;
          const id = `${client}-${index}-${turns}`;
          const answer = await act(kind, id, turns);
          if (answer !== undefined && answer !== id) faults.push(`${id} was answered ${answer}`);
          if (answer === id) answered++;
          if (++done === (CLIENTS * STEPS) / 2) closing = app.close();
        }
      }),
    );
    await closing;

    expect(faults).toEqual([]);
    // A session in Redis outlives the process.
    expect([...alive].filter((serial) => !(onRedis && serial.startsWith('Cart')))).toEqual([]);
    expect(Object.keys(made).toSorted()).toEqual([
      'Cart',
      'Line',
      'Part',
      'Totals',
      'Trail',
      'Transaction',
      'Work',
    ]);
    expect([made.Work, made.Totals, answered > done / 4]).toEqual([1, 1, true]);
    // On Redis, a stream that is first to claim a cart changes it too late, and is told so.
    expect(
      logs.filter(
        ({ err, code }) =>
          !(err instanceof RangeError) && !(onRedis && code === 'SESSION_WRITE_LOST'),
      ),
    ).toEqual([]);
  },
);
