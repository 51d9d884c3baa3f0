import {
  applyDecorators,
  createContainer,
  Inject,
  Injectable,
  Lazy,
  Logger,
  Module,
  PostConstruct,
  PreDestroy,
  Tags,
  unwrap,
} from 'beanwire';
import { expect, it } from 'vitest';
import { recordLog, start } from './start.js';

it.each(['get', 'resolve'] as const)(
  'builds a lazy chain that is deeper than the call stack, for %s',
  async (lookUp) => {
    const providers = Array.from({ length: 5000 }, (_, index) => ({
      provide: `link${index}`,
      lazy: true,
      inject: index === 0 ? [] : [`link${index - 1}`],
      useFactory: (before = 0) => before + 1,
    }));
    expect(await (await start(providers))[lookUp]('link4999')).toBe(5000);
  },
);

it('finds a few labelled beans among many, in the order of registration', async () => {
  const tags = { 3: 'red', 7: 'blue', 15: 'red' };
  const container = await start([
    ...Array.from({ length: 20 }, (_, index) => ({
      provide: 'paint',
      useValue: index,
      qualifiers: Tags(tags[index] ?? 'grey'),
    })),
    { provide: 'wine', useValue: 'of another type', qualifiers: Tags('red') },
    {
      provide: 'palette',
      inject: [{ token: 'paint', all: true, qualifier: Tags('blue', 'red') }],
      useFactory: (paints) => paints,
    },
  ]);
  expect(container.get('palette')).toEqual([3, 7, 15]);
});

it('makes a bean of a module class that has points or hooks', async () => {
  const seen: string[] = [];
  @Module({ providers: [{ provide: 'name', useValue: 'shop' }] })
  class AppModule {
    constructor(@Inject('name') readonly name: string) {}
    @PostConstruct() open() {
      seen.push(`open ${this.name}`);
    }
    @PreDestroy() close() {
      seen.push('close');
    }
  }
  await (await createContainer(AppModule, { logger: false })).close();
  expect(seen).toEqual(['open shop', 'close']);
});

it("calls a factory's own destroy option on a bean that it borrowed, before that bean's hook", async () => {
  const seen: string[] = [];
  class Pool {
    @PreDestroy() end() {
      seen.push('end');
    }
  }
  const container = await start([
    Pool,
    {
      provide: 'lease',
      inject: [Pool],
      useFactory: (pool) => pool,
      destroy: () => seen.push('return'),
    },
  ]);
  await container.close();
  expect(seen).toEqual(['return', 'end']);
});

it('gives a Logger to a lookup, which has no consumer', async () => {
  const { lines, logger } = recordLog();
  const container = await start([], { logger });
  container.get(Logger).warn('got');
  (await container.resolve(Logger)).warn('resolved');
  expect(lines).toEqual(['got', 'resolved']);
});

it("keeps the method that another library's decorator put in, inside applyDecorators", () => {
  const Loud = (_type, _key, { value }) => ({ value: () => value().toUpperCase() });
  class Greeter {
    @applyDecorators(Loud, PostConstruct()) greet() {
      return 'hello';
    }
  }
  expect(new Greeter().greet()).toBe('HELLO');
});

it('defines a property on the target of a proxy, and gives a function with members as it is', async () => {
  class Client {
    request = Object.assign(() => 'sent', { retries: 3 });
  }
  @Injectable()
  class Shop {
    constructor(@Lazy() readonly client: Client) {}
  }
  const { client } = (await start([Client, Shop])).get(Shop);
  Object.defineProperty(client, 'region', { value: 'eu', configurable: true });
  expect(unwrap(client)).toHaveProperty('region', 'eu');
  expect(client.request.retries).toBe(3);
});
