// A listed class may be linked from its annotations alone. As `{ provide, useClass }` it never is.
import { Injectable, Module, Scope } from 'beanwire';
import { makePlan, startRuntime, tokenName } from 'beanwire/extension';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const SIZE = 6;
const SCOPES = ['singleton', 'singleton', 'singleton', 'prototype', 'request', 'application'];

const anyClass = fc.record({
  scope: fc.constantFrom(...SCOPES),
  needs: fc.array(fc.nat(SIZE - 1), { maxLength: 3 }),
  /** Whether it may need the classes after it, which can close a cycle. */
  looksAhead: fc.nat(9).map((chance) => chance === 5),
  home: fc.constantFrom('root', 'root', 'root', 'exported', 'exported', 'hidden', 'both', 'alias'),
});

function declareClasses(specs) {
  const types = specs.map((_, index) => ({ [`C${index}`]: class {} })[`C${index}`]);
  specs.forEach(({ scope, needs, looksAhead }, index) => {
    const annotations = needs.filter((other) => looksAhead || other < index).map((i) => types[i]);
    Reflect.defineMetadata('design:paramtypes', annotations, types[index]);
    Scope(scope)(types[index]);
  });
  return types;
}

function plan(specs, types, provider) {
  const at = (...homes) => types.filter((_, index) => homes.includes(specs[index].home));
  @Module({
    providers: at('exported', 'hidden', 'both').map(provider),
    exports: at('exported', 'both'),
  })
  class Library {}
  const aliases = at('alias').map((provide) => ({ provide, useExisting: 'value' }));
  const providers = [
    ...at('root', 'both').map(provider),
    ...aliases,
    { provide: 'value', useValue: {} },
  ];
  @Module({ imports: [Library], providers, exports: at('root', 'alias'), global: true })
  class AppModule {}
  try {
    const { beans, warnings, usesScopes } = makePlan([AppModule]);
    return { beans: beans.map(describeBean), warnings, usesScopes };
  } catch (error) {
    if (!error.problems) throw error;
    return { problems: error.problems };
  }
}

function describeBean(bean) {
  const describeLink = (link) => ({ ...link, bean: link.bean.rank });
  expect(bean.links).toEqual(bean.injections.flatMap(({ links }) => links));
  return {
    ...bean,
    definition: bean.definition.title,
    links: bean.links.map(describeLink),
    injections: bean.injections.map(({ point, links }) => [point, links.map(describeLink)]),
  };
}

it('makes the same plan, or reports the same problems, in both forms', () => {
  const outcomes = { planned: 0, refused: 0 };
  const property = fc.property(
    fc.array(anyClass, { minLength: SIZE, maxLength: SIZE }),
    (specs) => {
      const types = declareClasses(specs);
      const listed = plan(specs, types, (type) => type);
      expect(listed).toEqual(plan(specs, types, (type) => ({ provide: type, useClass: type })));
      outcomes[listed.problems ? 'refused' : 'planned']++;
    },
  );
  fc.assert(property, { seed: 20_261_221, numRuns: 400 });
  expect(Math.min(outcomes.planned, outcomes.refused)).toBeGreaterThan(50);
});

@Injectable()
class Clock {}

@Injectable()
class Calendar {}

@Injectable()
class Diary {
  constructor(readonly clock: Clock) {}
}

@Module({ providers: [Clock, Calendar, Diary] })
class DiaryModule {}

const isDiary = ({ token }) => token === Diary;

it('keeps the points and the injections in a copy that is made by spreading', () => {
  const bean = makePlan([DiaryModule]).containers[0].find(Diary);
  const { injections } = { ...bean };
  const { points } = { ...bean.definition.blueprint };
  expect(points.map(({ token }) => token)).toEqual([Clock]);
  expect(injections).toHaveLength(1);
  expect(injections[0].point).toBe(points[0]);
  expect(bean.injections).toBe(injections);
});

it('follows the points that an extension puts in the place of the annotations', async () => {
  const rewrite = ({ definitions }) => {
    const diary = definitions.find(isDiary);
    const points = diary.blueprint.points.map((point) => ({ ...point, token: Calendar }));
    diary.blueprint = { ...diary.blueprint, points };
  };
  const planned = makePlan([DiaryModule], { extensions: [{ rewrite }] });
  const runtime = await startRuntime(planned, { logger: false });
  expect(runtime.containers[0].get(Diary).clock).toBeInstanceOf(Calendar);
  await runtime.close();
});

it('keeps a tie that an extension adds to a plain class', () => {
  const rewrite = (draft) => {
    const calendar = draft.definitions.find(({ token }) => token === Calendar);
    draft.tie(draft.definitions.find(isDiary), calendar, 'a test');
  };
  const { links } = makePlan([DiaryModule], { extensions: [{ rewrite }] }).containers[0].find(
    Diary,
  );
  expect(links.map(({ bean, access }) => [tokenName(bean.definition.token), access])).toEqual([
    ['Clock', 'direct'],
    ['Calendar', 'lazy'],
  ]);
});

it('sees what a long list exports, and nothing that it leaves out', () => {
  const tokens = Array.from({ length: 100 }, (_, index) => `token${index}`);
  @Module({
    providers: tokens.map((provide) => ({ provide, useValue: 1 })),
    exports: tokens.slice(1),
  })
  class Library {}
  const planFor = (token) => {
    const provider = { provide: 'user', useFactory: (value) => value, inject: [token] };
    @Module({ imports: [Library], providers: [provider] })
    class AppModule {}
    return makePlan([AppModule]);
  };
  expect(planFor('token99').containers[0].find('user').links[0].name).toBe('token99');
  expect(() => planFor('token0')).toThrow('NOT_EXPORTED');
});
