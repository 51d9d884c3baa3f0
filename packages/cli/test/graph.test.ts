import { Module } from 'beanwire';
import { makePlan } from 'beanwire/extension';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toDot } from '../src/graph/dot.js';
import { graphOf, type Graph } from '../src/graph/graph.js';
import { toHtml } from '../src/graph/html.js';
import { layOut } from '../src/graph/layout.js';
import { toMermaid } from '../src/graph/mermaid.js';
import { ShopModule } from './shop.js';

const shop = graphOf(makePlan([ShopModule], { profiles: [] }));

function graphWithName(name) {
  @Module({ providers: [{ provide: name, useValue: 1 }] })
  class Root {}
  Object.defineProperty(Root, 'name', { value: name });
  return graphOf(makePlan([Root], { profiles: [] }));
}

describe('the graph', () => {
  it('has each module with its imports, and no unused built-in', () => {
    const nameOf = (id) => shop.modules.find((module) => module.id === id)!.name;
    expect(shop.modules.map(({ name, imports }) => [name, ...imports.map(nameOf)])).toEqual([
      ['PaymentsModule'],
      ['LegacyModule'],
      ['ShopModule', 'PaymentsModule', 'LegacyModule'],
    ]);
  });

  it('tells how each edge is held', () => {
    const nameOf = (id) => shop.beans.find((bean) => bean.id === id)!.name;
    expect(shop.edges.map(({ to, access }) => `${nameOf(to)} ${access}`)).toEqual([
      'visa direct',
      'bitcoin direct',
      'visa direct',
      'bitcoin direct',
      'audit proxy',
      'mailer lazy',
      'cart provider',
    ]);
  });

  it("tells a mount's copy of a module from the root's", () => {
    @Module({ imports: [ShopModule] })
    class Admin {}
    const dot = toDot(graphOf(makePlan([ShopModule, Admin], { profiles: [] })));
    expect(dot.match(/label="(Shop|Admin).*"/g)).toEqual([
      'label="ShopModule"',
      'label="ShopModule (Admin)"',
      'label="Admin (mounted)"',
    ]);
  });

  it('is written as Mermaid', () =>
    expect(toMermaid(shop)).toMatchFileSnapshot('snapshots/shop.mmd'));
  it('is written as DOT', () => expect(toDot(shop)).toMatchFileSnapshot('snapshots/shop.dot'));
});

describe('a name with punctuation', () => {
  const NAME = '</script><b>"a"]\\N &lt; `x`\nend';
  const [odd, plain] = [graphWithName(NAME), graphWithName('plain')];

  it('stays text in Mermaid', () => {
    expect(toMermaid(odd)).toContain(
      '["#60;#47;script#62;#60;b#62;#34;a#34;#93;#92;N #38;lt#59; #96;x#96;#92;u000aend"]',
    );
  });

  it('makes no formula or icon in Mermaid', () => {
    expect(toMermaid(graphWithName('fa:fa-car'))).toContain('fa#58;#8288;fa#45;car');
    expect(toMermaid(graphWithName('$$x$$'))).toContain('#36;#8288;#36;x#36;#8288;#36;');
  });

  it('stays text in DOT', () => {
    expect(toDot(odd)).toContain('label="</script><b>\\"a\\"]\\\\N &amp;lt; `x`\\\\u000aend";');
  });

  it('adds no tag to the page, and reaches its script whole', () => {
    const tagsOf = (graph) => toHtml(graph).match(/<\/?\w+/g);
    expect(tagsOf(odd)).toEqual(tagsOf(plain));
    const [, data] = /id="data">(.*?)<\/script>/.exec(toHtml(odd))!;
    expect(JSON.parse(data!).beans[0].name).toBe(NAME);
  });
});

describe('the layout', () => {
  const graphs = fc
    .record({
      homes: fc.array(fc.tuple(fc.nat(7), fc.string({ maxLength: 50 })), {
        minLength: 1,
        maxLength: 60,
        size: 'max',
      }),
      pairs: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 120, size: 'max' }),
    })
    .map(({ homes, pairs }): Graph => ({
      ...shop,
      modules: Array.from({ length: 8 }, (_, n) => ({ ...shop.modules[0]!, id: `m${n}` })),
      beans: homes.map(([home, name], n) => ({
        ...shop.beans[0]!,
        id: `b${n}`,
        name,
        module: `m${home}`,
      })),
      edges: pairs.map(([a, b]) => ({
        ...shop.edges[0]!,
        from: `b${a % homes.length}`,
        to: `b${b % homes.length}`,
      })),
    }));
  const overlap = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const within = (a, b) =>
    a.x >= b.x && a.y >= b.y && a.x + a.width <= b.x + b.width && a.y + a.height <= b.y + b.height;

  it('keeps each bean inside its module and overlaps nothing, whatever the cycles', () => {
    const isTidy = (graph: Graph) => {
      const { boxes } = layOut(graph);
      const apart = (items) =>
        items.every((a) =>
          items.every((b) => a === b || !overlap(boxes.get(a.id), boxes.get(b.id))),
        );
      expect(apart(graph.modules) && apart(graph.beans)).toBe(true);
      expect(
        graph.beans.filter(({ id, module }) => !within(boxes.get(id), boxes.get(module))),
      ).toEqual([]);
    };
    fc.assert(fc.property(graphs, isTidy), { seed: 1, numRuns: 100 });
  });
});
