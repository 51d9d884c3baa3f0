// A singleton is built by shared code, and a bean of any other scope by code compiled for it.
import { DependsOn, Inject, Injectable, Optional, Scope } from 'beanwire';
import { describe, expect, it } from 'vitest';
import { coded, start } from './start.js';

describe.each(['singleton', 'prototype', 'request'])('a %s bean', (scope) => {
  it.each([0, 1, 4, 40])('gets its %i arguments in order', async (count) => {
    const tokens = Array.from({ length: count }, (_, index) => `value${index}`);
    @Injectable({ scope, inject: tokens })
    class Taker {
      readonly args: unknown[];
      constructor(...args: unknown[]) {
        this.args = args;
      }
    }
    const container = await start([
      Taker,
      ...tokens.map((provide) => ({ provide, useValue: provide })),
    ]);
    expect(await container.runInScope('request', () => container.get(Taker).args)).toEqual(tokens);
  });

  it('is built after its ties, and gets its fields', async () => {
    const built: string[] = [];
    const part = (name: string) => ({
      provide: name,
      scope: 'prototype',
      useClass: class {
        readonly name = name;
        constructor() {
          built.push(name);
        }
      },
    });
    @Scope(scope)
    @DependsOn('tie')
    class Whole {
      @Inject('field') field!: object;
      @Optional() @Inject('absent') absent = 'default';
      constructor(@Inject('argument') readonly argument: object) {
        built.push('whole');
      }
    }
    const container = await start([Whole, part('field'), part('argument'), part('tie')]);
    const whole = await container.runInScope('request', () => container.get(Whole));
    expect(built.toSorted()).toEqual(['argument', 'field', 'tie', 'whole']);
    expect(built.indexOf('tie')).toBeLessThan(built.indexOf('whole'));
    expect(whole).toEqual({
      argument: { name: 'argument' },
      field: { name: 'field' },
      absent: 'default',
    });
  });

  it('may have a name that reads like code', async () => {
    const name = '`); throw new Error("ran"); //\n*/ ${process.exit(1)}';
    const type = { [name]: class {} }[name];
    const container = await start([{ provide: type, useClass: type, scope, name }]);
    expect(await container.runInScope('request', () => container.get(type))).toBeInstanceOf(type);
  });

  it('is not disposed through a member that is no method', async () => {
    @Scope(scope)
    class Plain {
      [Symbol.asyncDispose] = null;
      [Symbol.dispose] = undefined;
    }
    const container = await start([Plain]);
    const plain = await container.runInScope('request', () => container.get(Plain));
    await expect(container.destroy(plain)).resolves.toBeUndefined();
    await expect(container.close()).resolves.toBeUndefined();
  });
});

it('asks every instance of a class whether it is disposable', async () => {
  const disposed: number[] = [];
  let made = 0;
  @Scope('request')
  class Sometimes {
    constructor() {
      const number = ++made;
      if (number % 2 === 0) this[Symbol.dispose] = () => disposed.push(number);
    }
  }
  const container = await start([Sometimes]);
  for (let run = 0; run < 5; run++)
    await container.runInScope('request', () => container.get(Sometimes));
  expect(disposed).toEqual([2, 4]);
});

describe('a request bean with no points', () => {
  let inConstructor: (() => unknown) | undefined;
  let made = 0;
  @Scope('request')
  class Leaf {
    readonly number = ++made;
    constructor() {
      const act = inConstructor;
      inConstructor = undefined;
      act?.();
    }
  }
  @Scope('request')
  class Branch {
    constructor(readonly leaf: Leaf) {}
  }

  it.each([Leaf, Branch])('cannot be reached from its own constructor, as $name', async (type) => {
    const container = await start([Leaf, Branch]);
    await container.runInScope('request', () => {
      const before = made;
      inConstructor = () => container.get<object>(type);
      expect(() => container.get(Leaf)).toThrow(coded('CIRCULAR_DEPENDENCY', 'Leaf'));
      expect(made).toBe(before + 1);
      // The failure leaves nothing behind.
      expect(container.get(Branch).leaf).toBe(container.get(Leaf));
    });
  });

  it('cannot be reached from its own constructor while a consumer builds it', async () => {
    const container = await start([Leaf, Branch]);
    inConstructor = () => container.get(Leaf);
    await expect(container.runInScope('request', () => container.get(Branch))).rejects.toThrow(
      coded('CIRCULAR_DEPENDENCY', 'Leaf'),
    );
  });

  it("may build another request's instance in its constructor", async () => {
    const container = await start([Leaf]);
    let inner!: Promise<Leaf>;
    inConstructor = () => (inner = container.runInScope('request', () => container.get(Leaf)));
    const outer = await container.runInScope('request', () => container.get(Leaf));
    expect((await inner).number).toBe(outer.number + 1);
  });
});

describe('a chain deeper than the call stack', () => {
  const LENGTH = 5000;
  const makeChain = (scopeAt: (place: number) => string, ended: number[] = []) => {
    const chain: (new () => object)[] = [];
    for (let place = 0; place < LENGTH; place++) {
      @Injectable({ scope: scopeAt(place), inject: chain.slice(-1) })
      class Step {
        readonly place = place;
        constructor(readonly next: unknown = null) {}
        [Symbol.dispose]() {
          ended.push(place);
        }
      }
      chain.push(Step);
    }
    return chain;
  };
  const placesFrom = (step) => {
    const places: number[] = [];
    for (; step; step = step.next) places.push(step.place);
    return places;
  };
  const downwards = Array.from({ length: LENGTH }, (_, index) => LENGTH - 1 - index);

  it.each([
    ['prototypes', () => 'prototype'],
    ['prototypes under a request bean', (place) => (place < LENGTH - 1 ? 'prototype' : 'request')],
    ['prototypes over a singleton', (place) => (place > 0 ? 'prototype' : 'singleton')],
  ])('of %s is built, and ends consumer first', async (_, scopeAt) => {
    const ended: number[] = [];
    const chain = makeChain(scopeAt, ended);
    const container = await start(chain);
    await container.runInScope('request', async () => {
      const top = container.get(chain.at(-1)!);
      expect(placesFrom(top)).toEqual(downwards);
      await container.destroy(top);
    });
    await container.close();
    expect(ended).toEqual(downwards);
  });

  it('is built anew for each point', async () => {
    const chain = makeChain(() => 'prototype');
    @Injectable({ scope: 'prototype', inject: [chain.at(-1)!, chain.at(-1)!] })
    class Pair {
      constructor(
        readonly left: { next: object },
        readonly right: { next: object },
      ) {}
    }
    const { left, right } = (await start([...chain, Pair])).get(Pair);
    expect(left.next === right.next).toBe(false);
    expect([placesFrom(left), placesFrom(right)]).toEqual([downwards, downwards]);
  });
});
