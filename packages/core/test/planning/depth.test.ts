import { Inject, Injectable, PreDestroy, type Provider } from 'beanwire';
import { expect, it } from 'vitest';
import { boot, moduleOf, namedClass, refusal, type AnyClass } from './boot.js';

const range = (length: number) => Array.from({ length }, (_, index) => index);
const step = (index: number, from: number): Provider => ({
  provide: `step${index}`,
  useFactory: (previous: number) => previous + 1,
  inject: [`step${from}`],
});

it('boots and closes a chain of 10,000 beans, listed last first', async () => {
  const closed: number[] = [];
  class Link {
    index = 0;
    @PreDestroy() close() {
      closed.push(this.index);
    }
  }
  const links: AnyClass[] = [Link];
  for (const index of range(9_999)) {
    @Injectable({ inject: [links[index]!] })
    class Next {
      readonly index: number;
      constructor(previous: Link) {
        this.index = previous.index + 1;
      }
      @PreDestroy() close() {
        closed.push(this.index);
      }
    }
    links.push(Next);
  }
  await (await boot(links.toReversed())).close();
  expect(closed).toEqual(range(10_000).toReversed());
});

it.each(['modules', 'tokens'])('boots a chain of 1,000 modules that pass on %s', async (kind) => {
  let module = moduleOf('First', {
    providers: [{ provide: 'step0', useValue: 0 }],
    exports: ['step0'],
  });
  for (const index of range(999)) {
    module = moduleOf(`Module${index}`, {
      imports: [module],
      providers: [
        {
          provide: `step${index + 1}`,
          useFactory: (first: number, previous: number) => first + previous + 1,
          inject: ['step0', `step${index}`],
        },
      ],
      exports: [`step${index + 1}`, kind === 'modules' ? module : 'step0'],
    });
  }
  expect((await boot(module)).get('step999')).toBe(999);
});

it('follows a chain of 10,000 aliases', async () => {
  const aliases = range(10_000).map((index) => ({
    provide: `a${index}`,
    useExisting: `a${index + 1}`,
  }));
  expect((await boot([...aliases, { provide: 'a10000', useValue: 'end' }])).get('a0')).toBe('end');
});

it('reports a cycle of 10,000 beans once', async () => {
  const { problems } = await refusal(
    range(10_000).map((index) => step(index, (index + 1) % 10_000)),
  );
  expect(problems.map(({ code }) => code)).toEqual(['CIRCULAR_DEPENDENCY']);
});

it('boots a ring of 10,000 fields', async () => {
  const ring = range(10_000).map((index) => namedClass(`Node${index}`));
  ring.forEach((type, index) => Inject(ring[(index + 1) % ring.length]!)(type.prototype, 'next'));
  const container = await boot(ring);
  expect(container.get(ring.at(-1)!).next).toBe(container.get(ring[0]!));
});
