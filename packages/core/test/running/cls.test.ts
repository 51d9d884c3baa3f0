import { createRequire } from 'node:module';
import { ClsModule, createContainer, Module, PreDestroy, RequestScope } from 'beanwire';
import { makePlan } from 'beanwire/extension';
import { expect, it, onTestFinished } from 'vitest';
import { coded, turn } from './start.js';

const cls = createRequire(import.meta.url)('cls-hooked');
const namespace = cls.createNamespace('shop');

async function startWith(namespaces: Parameters<typeof ClsModule.forRoot>[0]['namespace'][]) {
  const flushed: unknown[] = [];
  @RequestScope()
  class Audit {
    @PreDestroy() async flush() {
      await turn();
      flushed.push(namespace.get('user'));
    }
  }
  const imports = namespaces.map((namespace) => ClsModule.forRoot({ namespace }));
  @Module({ imports, providers: [Audit] })
  class AppModule {}
  const container = await createContainer(AppModule, { logger: false });
  onTestFinished(() => container.close());
  return { container, Audit, flushed };
}

it.each([
  ['name', 'shop'],
  ['object', namespace],
])('gives overlapping requests a context each, in a namespace given by %s', async (_, given) => {
  const { container } = await startWith([given]);
  const users = Array.from({ length: 100 }, (_, user) => user);
  const seen = users.map((user) =>
    container.runInScope('request', async () => {
      namespace.set('user', user);
      for (let turns = user % 3; turns >= 0; turns--) await turn();
      return namespace.get('user');
    }),
  );
  expect(namespace.active).toBeNull();
  expect(await Promise.all(seen)).toEqual(users);
  expect(namespace.get('user')).toBeUndefined();
});

it('starts a request with nothing from the one that it was started in', async () => {
  const { container } = await startWith(['shop']);
  const seen = await container.runInScope('request', () => {
    namespace.set('user', 'first');
    return container.runInScope('request', () => namespace.get('user'));
  });
  expect(seen).toBeUndefined();
});

it('keeps the context for bound callbacks, later runs and destroy hooks', async () => {
  const { container, Audit, flushed } = await startWith(['shop']);
  const request = container.openScope('request');
  const bound = await request.run(() => {
    namespace.set('user', 'mine');
    container.get(Audit);
    return container.bind(() => namespace.get('user'));
  });
  expect(bound()).toBe('mine');
  expect(await request.run(() => namespace.get('user'))).toBe('mine');
  await request.close();
  expect(flushed).toEqual(['mine']);
});

it('leaves the context after a throw, and the error untouched', async () => {
  const { container } = await startWith(['shop']);
  const error = Object.freeze(new Error('frozen'));
  const run = container.runInScope('request', () => {
    throw error;
  });
  expect(namespace.active).toBeNull();
  await expect(run).rejects.toBe(error);
});

it('creates a namespace that does not exist, beside one that does', async () => {
  const { container } = await startWith(['shop', 'tracing']);
  await container.runInScope('request', async () => {
    namespace.set('id', 1);
    cls.getNamespace('tracing').set('id', 2);
    await turn();
    expect([namespace.get('id'), cls.getNamespace('tracing').get('id')]).toEqual([1, 2]);
  });
});

it('has request scopes opened in an app with no request bean', () => {
  expect(makePlan([ClsModule.forRoot({ namespace })]).usesScopes).toBe(true);
});

it.each([undefined, {}, { namespace: '' }, { namespace: {} }, { name: 'shop' }])(
  'refuses the options %j',
  (options) => {
    expect(() => ClsModule.forRoot(options as never)).toThrow(coded('INVALID_OPTIONS'));
  },
);
