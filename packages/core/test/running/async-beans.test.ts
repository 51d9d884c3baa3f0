import {
  defineScope,
  Injectable,
  InjectProvider,
  PostConstruct,
  PreDestroy,
  Scope,
  type BeanProvider,
} from 'beanwire';
import { describe, expect, it } from 'vitest';
import { coded, gate, start, turn } from './start.js';

defineScope('tenant');

describe.each(['request', 'session', 'websocket', 'tenant'])('an async %s bean', (scope) => {
  function declare() {
    const events: string[] = [];
    @Scope(scope)
    class Transaction {
      open = false;
      @PostConstruct() async begin() {
        events.push('begin');
        await turn();
        this.open = true;
      }
      @PreDestroy() end() {
        events.push('end');
      }
    }
    @Injectable()
    class Orders {
      constructor(readonly transaction: Transaction) {}
    }
    @Injectable()
    class Reports {
      constructor(@InjectProvider(Transaction) readonly transactions: BeanProvider<Transaction>) {}
    }
    return { events, Transaction, Orders, Reports };
  }

  it('is ready before the callback', async () => {
    const { events, Transaction, Orders } = declare();
    const container = await start([Transaction, Orders]);
    const { transaction } = container.get(Orders);
    expect(await container.runInScope(scope, () => transaction.open)).toBe(true);
    expect(events).toEqual(['begin', 'end']);
  });

  it('is built once for concurrent runs of a handle', async () => {
    const { events, Transaction } = declare();
    const container = await start([Transaction]);
    const handle = container.openScope(scope);
    const runs = [1, 2].map(() => handle.run(() => container.get(Transaction).open));
    expect(await Promise.all(runs)).toEqual([true, true]);
    expect(events).toEqual(['begin']);
  });

  it('costs nothing behind a provider until it is resolved, and then once', async () => {
    const { events, Transaction, Reports } = declare();
    const container = await start([Transaction, Reports]);
    const { transactions } = container.get(Reports);
    await container.runInScope(scope, async () => {
      expect(() => transactions.get()).toThrow(coded('BEAN_NOT_READY', 'Transaction'));
      expect(events).toEqual([]);
      const both = Promise.all([transactions.resolve(), transactions.resolve()]);
      expect(() => transactions.get()).toThrow(coded('BEAN_NOT_READY'));
      for (const transaction of await both) expect(transaction).toBe(transactions.get());
    });
    expect(events).toEqual(['begin', 'end']);
  });

  it('is destroyed by the time that a scope which only resolved it returns', async () => {
    const { events, Transaction, Reports } = declare();
    const container = await start([Transaction, Reports]);
    await container.runInScope(scope, () => container.get(Reports).transactions.resolve());
    expect(events).toEqual(['begin', 'end']);
  });

  it('is destroyed though nobody waited for it', async () => {
    const { events, Transaction, Reports } = declare();
    const container = await start([Transaction, Reports]);
    await container.runInScope(scope, () => void container.get(Reports).transactions.resolve());
    await container.close();
    expect(events).toEqual(['begin', 'end']);
  });

  it('can be resolved by a destroy hook, and ends after it', async () => {
    const { events, Transaction } = declare();
    @Scope(scope)
    class Outbox {
      constructor(@InjectProvider(Transaction) readonly transactions: BeanProvider<unknown>) {}
      @PreDestroy() async flush() {
        await this.transactions.resolve();
        events.push('flush');
      }
    }
    const container = await start([Transaction, Outbox]);
    await container.runInScope(scope, () => container.get(Outbox));
    expect(events).toEqual(['begin', 'flush', 'end']);
  });

  it('fails the run before its callback, and what it used is destroyed', async () => {
    const { events, Transaction } = declare();
    const useFactory = async () => Promise.reject(new Error('no such user'));
    const container = await start([
      Transaction,
      { provide: 'user', useFactory, inject: [Transaction], scope },
    ]);
    const run = container.runInScope(scope, () => events.push('callback'));
    await expect(run).rejects.toThrow('no such user');
    expect(events).toEqual(['begin', 'end']);
  });

  it('is prepared if its provider says async, and is otherwise not ready but still destroyed', async () => {
    const destroyed = gate();
    const useFactory = () => turn().then(() => 'ready');
    const container = await start([
      { provide: 'declared', useFactory, scope, async: true },
      { provide: 'undeclared', useFactory, scope, destroy: destroyed.open },
    ]);
    await container.runInScope(scope, () => {
      expect(container.get('declared')).toBe('ready');
      expect(() => container.get('undeclared')).toThrow(coded('BEAN_NOT_READY'));
    });
    await destroyed.passed;
  });

  it('does not stop its singleton consumer from being resolved outside the scope, or after', async () => {
    const { Transaction, Orders } = declare();
    const container = await start([Transaction, Orders]);
    const resolve = () => container.resolve(Orders);
    const late = await container.runInScope(scope, () => container.bind(resolve));
    expect((await late()) === (await resolve())).toBe(true);
  });
});
