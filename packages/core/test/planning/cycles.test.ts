import {
  defineScope,
  Inject,
  Injectable,
  InjectProvider,
  Lazy,
  RequestScope,
  Scope,
  SessionScope,
  type BeanProvider,
  type Decorator,
} from 'beanwire';
import { describe, expect, it } from 'vitest';
import { boot, moduleOf, problemCodes, refusal, type AnyClass } from './boot.js';

defineScope('tenant');

/** Two classes that need each other. `edge` goes on the one point of `Egg`. */
function pair(place: 'field' | 'constructor', scope: string, edge?: Decorator) {
  @Scope(scope)
  class Egg {
    constructor(readonly hen: unknown) {}
  }
  @Injectable({ scope, inject: place === 'field' ? [] : [Egg] })
  class Hen {
    egg?: Egg;
  }
  if (place === 'field') Inject(Egg)(Hen.prototype, 'egg');
  Inject(Hen)(Egg, undefined, 0);
  edge?.(Egg, undefined, 0);
  return [Egg, Hen] as const;
}

describe.each(['singleton', 'prototype', 'request', 'session', 'tenant'])(
  'in %s scope',
  (scope) => {
    it.each(['field', 'constructor'] as const)(
      'a constructor and a %s are a cycle',
      async (place) => {
        expect(await problemCodes([...pair(place, scope)])).toEqual(['CIRCULAR_DEPENDENCY']);
      },
    );

    it('a cycle is found across modules', async () => {
      const [Egg, Hen] = pair('constructor', scope);
      const eggs = moduleOf('Eggs', { imports: [() => hens], providers: [Egg], exports: [Egg] });
      const hens: AnyClass = moduleOf('Hens', {
        imports: [eggs],
        providers: [Hen],
        exports: [Hen],
      });
      expect((await refusal(hens)).message).toContain('Egg → Hen → Egg');
    });

    it('one lazy edge breaks it', async () => {
      const [Egg, Hen] = pair('field', scope, Lazy());
      const container = await boot([Egg, Hen]);
      const use = () => (container.get(Egg).hen as InstanceType<typeof Hen>).egg;
      const permanent = scope === 'singleton' || scope === 'prototype';
      expect(permanent ? use() : await container.runInScope(scope, use)).toBeInstanceOf(Egg);
    });
  },
);

it('gives singletons that hold each other in fields the real instances, in any order', async () => {
  class Left {
    @Inject(() => Right) right!: unknown;
  }
  class Right {
    @Inject() left!: Left;
  }
  for (const providers of [
    [Left, Right],
    [Right, Left],
  ]) {
    const container = await boot(providers);
    expect(container.get(Left).right).toBe(container.get(Right));
    expect(container.get(Right).left).toBe(container.get(Left));
  }
});

it('refuses a cycle of fields in any other scope', async () => {
  @SessionScope()
  class Left {
    @Inject(() => Right) right!: unknown;
  }
  @SessionScope()
  class Right {
    @Inject() left!: Left;
  }
  expect(await problemCodes([Left, Right])).toEqual(['CIRCULAR_DEPENDENCY']);
});

it('accepts a cycle with a provider on one edge', async () => {
  @Injectable()
  class Egg {
    constructor(@InjectProvider(() => Hen) readonly hens: BeanProvider<{ egg: Egg }>) {}
  }
  @Injectable()
  class Hen {
    constructor(readonly egg: Egg) {}
  }
  const egg = (await boot([Egg, Hen])).get(Egg);
  expect(egg.hens.get().egg).toBe(egg);
});

it('accepts a cycle with a scoped proxy on one edge', async () => {
  @Injectable()
  class Service {
    constructor(@Inject(() => Visit) readonly visit: { service: Service }) {}
  }
  @RequestScope()
  class Visit {
    constructor(readonly service: Service) {}
  }
  const container = await boot([Service, Visit]);
  const service = container.get(Service);
  expect(await container.runInScope('request', () => service.visit.service)).toBe(service);
});
