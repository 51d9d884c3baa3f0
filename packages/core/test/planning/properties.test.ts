import {
  Inject,
  InjectAll,
  Optional,
  Qualifier,
  Where,
  WiringError,
  type Provider,
} from 'beanwire';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boot, moduleOf, namedClass, type AnyClass } from './boot.js';
import { answerTo } from './cases.js';

const seed = 20_260_101;
const rarely = fc.nat(5).map((n) => n === 0);
const TYPES = [0, 1, 2];
const MODULES = [0, 1, 2, 3, 4];

const modules = fc.tuple(
  ...MODULES.map(() =>
    fc.record({
      imports: fc.subarray(MODULES),
      passesOn: fc.subarray(MODULES),
      exports: fc.subarray(TYPES),
      global: rarely,
    }),
  ),
);
type Modules = typeof modules extends fc.Arbitrary<infer T> ? T : never;

/** Declares the modules, with a root that imports them all. `arrange` orders every list. */
function declare(
  shapes: Modules,
  providersOf: (index: number) => Provider[],
  arrange = <T>(list: T[]) => list,
) {
  const types: AnyClass[] = shapes.map(({ imports, passesOn, exports, global }, index) =>
    moduleOf(`Module${index}`, {
      imports: arrange(imports.map((other) => () => types[other]!)),
      providers: arrange(providersOf(index)),
      exports: arrange([
        ...exports.map((type) => `type${type}`),
        ...passesOn.filter((other) => imports.includes(other)).map((other) => () => types[other]!),
      ]),
      global,
    }),
  );
  // An inactive bean of each type makes every export a valid one.
  const providers = TYPES.map((type) => ({
    provide: `type${type}`,
    useValue: 0,
    profile: 'never',
  }));
  return moduleOf('Root', { imports: arrange([...types]), providers });
}

it('shows each module what a plain fixed point of the export rules shows it', async () => {
  const beans = fc.array(
    fc.record({ home: fc.constantFrom(...MODULES), types: fc.subarray(TYPES, { minLength: 1 }) }),
    { maxLength: 24, size: 'max' },
  );
  const property = fc.asyncProperty(modules, beans, async (shapes, all) => {
    const seen = MODULES.map((index) => new Set(all.filter(({ home }) => home === index)));
    const exported = MODULES.map(() => new Set<(typeof all)[number]>());
    for (let round = 0; round < 3 * MODULES.length; round++) {
      for (const [index, { imports, passesOn, exports }] of shapes.entries()) {
        for (const other of MODULES) {
          const imported = imports.includes(other);
          for (const bean of exported[other]!) {
            if (imported || shapes[other]!.global) seen[index]!.add(bean);
            if (imported && passesOn.includes(other)) exported[index]!.add(bean);
          }
        }
        for (const bean of seen[index]!)
          if (bean.types.some((type) => exports.includes(type))) exported[index]!.add(bean);
      }
    }

    const container = await boot(
      declare(shapes, (index) => [
        ...all
          .filter(({ home }) => home === index)
          .map((bean) => ({
            provide: Symbol(),
            useValue: all.indexOf(bean),
            provides: bean.types.map((type) => `type${type}`),
          })),
        {
          provide: `view${index}`,
          useFactory: (...lists: number[][]) => lists.map((list) => list.toSorted((a, b) => a - b)),
          inject: TYPES.map((type) => ({ token: `type${type}`, all: true })),
        },
      ]),
    );
    for (const index of MODULES) {
      const expected = TYPES.map((type) =>
        all.flatMap((bean, id) =>
          seen[index]!.has(bean) && bean.types.includes(type) ? [id] : [],
        ),
      );
      expect(container.get(`view${index}`)).toEqual(expected);
    }
  });
  await fc.assert(property, { seed, numRuns: 300 });
});

it('makes the same choices, or reports the same problems, however the lists are shuffled', async () => {
  const beanName = fc.nat(9).map((id) => `bean${id}`);
  const point = fc.record({
    type: fc.constantFrom(...TYPES),
    field: beanName,
    qualifier: fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, beanName),
    kind: fc.constantFrom('one', 'optional', 'optional', 'all'),
  });
  const bean = fc.record({
    home: fc.constantFrom(...MODULES),
    type: fc.constantFrom(...TYPES),
    exact: fc.boolean(),
    aliasOf: fc.oneof({ arbitrary: fc.constant(undefined), weight: 12 }, fc.constantFrom(...TYPES)),
    options: fc.record({
      primary: rarely,
      fallback: rarely,
      priority: fc.option(fc.nat(5), { nil: undefined }),
      scope: rarely.map((scoped) => (scoped ? 'prototype' : 'singleton')),
      profile: rarely.map((off) => (off ? 'never' : undefined)),
    }),
    point: fc.option(point, { freq: 2 }),
  });
  const outcomes = { booted: 0, refused: 0 };

  const property = fc.asyncProperty(
    modules,
    fc.array(bean, { minLength: 3, maxLength: 10 }),
    fc.infiniteStream(fc.nat()),
    async (shapes, all, random) => {
      const classes = all.map(({ point }, id) => {
        const type = namedClass(`Bean${id}`);
        if (!point) return type;
        const inject = point.kind === 'all' ? InjectAll : Inject;
        inject(`type${point.type}`)(type.prototype, point.field);
        if (point.kind === 'optional') Optional()(type.prototype, point.field);
        if (point.qualifier) Qualifier(point.qualifier)(type.prototype, point.field);
        return type;
      });
      const providersOf = (index: number): Provider[] =>
        all.flatMap(({ home, type, exact, aliasOf, options }, id) => {
          if (home !== index) return [];
          const form =
            aliasOf === undefined ? { useClass: classes[id]! } : { useExisting: `type${aliasOf}` };
          const provide = exact ? `type${type}` : `own${id}`;
          return [{ provide, provides: `type${type}`, name: `bean${id}`, ...form, ...options }];
        });
      const outcomeOf = async (root: AnyClass) => {
        const container = await boot(root).catch((error: unknown) => {
          if (error instanceof WiringError) return error;
          throw error;
        });
        outcomes[container instanceof WiringError ? 'refused' : 'booted']++;
        if (container instanceof WiringError) return container.problems;
        return classes.map((type) =>
          container
            .getAll<object>(type)
            .flatMap(Object.values)
            .flat()
            .map((held) => `${held?.constructor.name}`)
            .toSorted(),
        );
      };
      const shuffle = <T>(list: T[]) =>
        list
          .map((item) => ({ item, key: random.next().value as number }))
          .toSorted((a, b) => a.key - b.key)
          .map(({ item }) => item);

      expect(await outcomeOf(declare(shapes, providersOf, shuffle))).toEqual(
        await outcomeOf(declare(shapes, providersOf)),
      );
    },
  );
  await fc.assert(property, { seed, numRuns: 500 });
  expect(Math.min(outcomes.booted, outcomes.refused)).toBeGreaterThan(100);
});

it('chooses among many beans through indexes as it does by looking at each', async () => {
  const seldom = fc.nat(11).map((n) => n === 0);
  const bean = fc.record({
    primary: seldom,
    fallback: fc.boolean(),
    priority: fc.option(fc.nat(9), { freq: 2 }),
  });
  const name = fc.nat(8).map((id) => `bean${id}`);
  const property = fc.asyncProperty(
    fc.array(bean, { minLength: 9, maxLength: 12 }),
    name,
    fc.option(name),
    async (all, fieldName, consumer) => {
      const beans = all.map((one, id) => ({
        ...one,
        name: `bean${id}`,
        qualifier: null,
        markers: ['Q1'],
        profile: null,
      }));
      const answerWith = (markers: string[]) =>
        answerTo({
          activeProfiles: [],
          beans,
          consumer,
          injectionPoint: { fieldName, kind: 'single', qualifier: null, markers },
        });
      // A filter that every bean passes changes nothing, but no index can answer it.
      expect(await answerWith([])).toEqual(await answerWith(['Q1']));
    },
  );
  await fc.assert(property, { seed, numRuns: 200 });
});

it('shortlists, across modules and aliases, the bean that looking at each would choose', async () => {
  const seldom = fc.nat(15).map((n) => n === 0);
  const name = fc.nat(11).map((id) => `bean${id}`);
  const bean = fc.record({
    home: fc.constantFrom(...MODULES),
    exact: fc.boolean(),
    alias: rarely,
    name,
    options: fc.record({
      primary: seldom,
      fallback: fc.boolean(),
      priority: fc.option(fc.nat(9), { nil: undefined, freq: 2 }),
    }),
  });
  let chosen = 0;
  const property = fc.asyncProperty(
    modules,
    fc.array(bean, { minLength: 9, maxLength: 30, size: 'max' }),
    name,
    async (shapes, all, field) => {
      const outcomeWith = async (filtered: boolean) => {
        class Consumer {}
        Inject('type0')(Consumer.prototype, field);
        if (filtered) Where(() => true)(Consumer.prototype, field);
        const providersOf = (index: number): Provider[] => [
          ...(index === 0 ? [Consumer] : []),
          { provide: 'target', useValue: `target${index}` },
          ...all.flatMap(({ home, exact, alias, name, options }, id) => {
            const form = alias ? { useExisting: 'target' } : { useValue: id };
            const provide = exact ? 'type0' : Symbol(name);
            return home === index ? [{ provide, provides: 'type0', ...form, ...options }] : [];
          }),
        ];
        return boot(declare(shapes, providersOf)).then(
          (container) => Reflect.get(container.get(Consumer), field),
          ({ problems }: WiringError) => problems.map(({ code }) => code),
        );
      };
      const outcome = await outcomeWith(false);
      if (!Array.isArray(outcome)) chosen++;
      expect(outcome).toEqual(await outcomeWith(true));
    },
  );
  await fc.assert(property, { seed, numRuns: 400 });
  expect(chosen).toBeGreaterThan(200);
});
