import { AsyncLocalStorage } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import {
  Container,
  defineScope,
  Injectable,
  PostConstruct,
  PreDestroy,
  RequestScope,
} from 'beanwire';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { coded, gate, never, recordLog, start, turn } from './start.js';

const TenantScope = defineScope('tenant');

let events: string[];
beforeEach(() => void (events = []));

class Closing {
  @PreDestroy() async close() {
    await turn();
    events.push(this.constructor.name);
  }
}
@Injectable()
class Database extends Closing {}
@TenantScope()
class Tenant extends Closing {}
@RequestScope()
class Visit extends Closing {
  user = '';
}

describe('waitUntil', () => {
  it('keeps every current scope and the shutdown waiting, but not the result', async () => {
    const container = await start([Database, Tenant, Visit]);
    const sent = gate();
    const send = async () => {
      await sent.passed;
      container.get(Tenant);
      events.push(`sent to ${container.get(Visit).user}`);
    };
    await container.runInScope(TenantScope, () =>
      container.runInScope('request', () => {
        container.get(Visit).user = 'me';
        container.waitUntil(send());
      }),
    );
    const closing = container.close();
    await turn();
    expect(events).toEqual([]);
    sent.open();
    await closing;
    expect(events).toEqual(['sent to me', 'Visit', 'Tenant', 'Database']);
  });

  it('keeps the remaining beans for work that a destroy hook begins', async () => {
    const sent = gate();
    @RequestScope()
    class Outbox {
      constructor(
        readonly visit: Visit,
        readonly container: Container,
      ) {}
      @PreDestroy() flush() {
        this.container.waitUntil(sent.passed.then(() => events.push('sent')));
      }
    }
    const container = await start([Visit, Outbox]);
    const run = container.runInScope('request', () => container.get(Outbox));
    await turn();
    await turn();
    sent.open();
    await run;
    expect(events).toEqual(['sent', 'Visit']);
  });

  it('logs a rejection, and lets the scope end', async () => {
    const { lines, logger } = recordLog();
    const container = await start([Visit], { logger });
    await container.runInScope('request', () => {
      container.get(Visit);
      container.waitUntil(Promise.reject(new Error('bounced')));
    });
    await container.close();
    expect([lines, events]).toEqual([['Work passed to waitUntil() failed.'], ['Visit']]);
  });

  it.each(['in a request', 'in no scope'])('is cut off at the timeout %s', async (where) => {
    const container = await start([Database], { shutdownTimeout: 50 });
    const wait = () => container.waitUntil(never());
    if (where === 'in no scope') wait();
    else await container.runInScope('request', wait);
    await expect(container.close()).rejects.toMatchObject({
      errors: expect.arrayContaining([coded('SHUTDOWN_TIMEOUT')]),
    });
    expect(events).toEqual(['Database']);
  });

  it('is too late once the scope or the container has ended', async () => {
    const container = await start([]);
    const wait = () => container.waitUntil(turn());
    expect(await container.runInScope('request', () => container.bind(wait))).toThrow(
      coded('SCOPE_ENDED'),
    );
    await container.close();
    expect(wait).toThrow(coded('CONTAINER_CLOSED'));
  });
});

describe('bind', () => {
  it('ties a listener to its own request, where a plain one runs in the emitter’s', async () => {
    const container = await start([Visit]);
    const emitter = new EventEmitter();
    const seen: unknown[] = [];
    function listener(this: unknown, word: string) {
      seen.push([container.get(Visit).user, word, this === emitter]);
    }
    await container.openScope('request').run(() => {
      container.get(Visit).user = 'listening';
      emitter.on('said', listener).on('said', container.bind(listener));
    });
    await container.runInScope('request', () => {
      container.get(Visit).user = 'emitting';
      emitter.emit('said', 'hello');
    });
    expect(seen).toEqual([
      ['emitting', 'hello', true],
      ['listening', 'hello', true],
    ]);
  });

  it('keeps a function that was bound in no scope out of its caller’s', async () => {
    const container = await start([Visit]);
    const bound = container.bind(() => container.get(Visit));
    await expect(container.runInScope('request', bound)).rejects.toThrow(coded('SCOPE_NOT_ACTIVE'));
  });
});

it('lets one tenant serve many requests, and stay current in a scope opened late', async () => {
  const container = await start([Tenant, Visit]);
  const tenant = container.openScope(TenantScope);
  const serve = () =>
    container.runInScope('request', () =>
      tenant.run(() => [container.get(Tenant), container.get(Visit)]),
    );
  const [first, second] = [await serve(), await serve()];
  expect([first[0] === second[0], first[1] === second[1]]).toEqual([true, false]);

  const next = () => container.runInScope('request', () => container.get(Tenant));
  const late = await tenant.run(() => container.runInScope('request', () => container.bind(next)));
  expect(await late()).toBe(first[0]);
});

it('never enters an AsyncLocalStorage in an app that needs none', async () => {
  const run = vi.spyOn(AsyncLocalStorage.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  class Server extends Closing {
    @PostConstruct() async open() {}
  }
  await (await start([Database, Server])).close();
  expect(run).not.toHaveBeenCalled();
});

it('names a call that cannot work', async () => {
  const container = await start([]);
  const refused = (message: string) => coded('INVALID_CALL', message);
  expect(() => container.waitUntil(turn as never)).toThrow(refused('was given a function'));
  expect(() => container.bind(undefined as never)).toThrow(refused('was given undefined'));
  await expect(container.runInScope('request', turn() as never)).rejects.toThrow(
    refused('runInScope() needs a function, and was given a promise.'),
  );
  await expect(container.openScope('request').run(1 as never)).rejects.toThrow(refused('run()'));
  expect(() => container.openScope('singleton')).toThrow(coded('INVALID_SCOPE'));
  expect(() => container.openScope('reqest')).toThrow(
    coded('INVALID_SCOPE', 'Did you mean "request"'),
  );
});
