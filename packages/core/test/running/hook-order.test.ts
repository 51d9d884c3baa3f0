import { createContainer, Module, unwrap, type BeanProvider, type Provider } from 'beanwire';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { declareGraph, graphs, isEarly, type Life, type Node } from './random-graph.js';

const long = process.env.BEANWIRE_LONG === '1';
const runs = { seed: 2718, numRuns: long ? 20_000 : 300 };
const timeout = long ? 600_000 : undefined;

type Bean = { life: Life };
type Span = 'request' | 'tenant' | 'container';

function boot(providers: Provider[]) {
  @Module({ providers })
  class AppModule {}
  return createContainer(AppModule, { logger: false });
}

/** The model: what a bean ends with. A prototype ends with whatever it was made for. */
function spanOf({ scope }: Node, owner: Span): Span {
  if (scope === 'prototype') return owner;
  return scope === 'request' || scope === 'tenant' ? scope : 'container';
}

function reaches(nodes: Node[], from: number, goal: number) {
  const seen = new Set([from]);
  for (const id of seen) for (const { to } of nodes[id]!.edges) seen.add(to);
  return seen.has(goal);
}

/** The model of every run: what became ready is destroyed once, and nothing else is. */
function expectBalanced(lives: Life[]) {
  for (const { ready, destroyBegan, destroyEnded } of lives) {
    expect([destroyBegan.length, destroyEnded !== undefined]).toEqual(
      ready ? [1, true] : [0, false],
    );
  }
}

it('starts and ends the beans of any graph as the model says', { timeout }, async () => {
  const visits = fc.array(fc.array(fc.nat(100), { maxLength: 4 }), { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(graphs, visits, async (nodes, requests) => {
    const { lives, now, providers } = declareGraph(nodes);
    const container = await boot(providers);
    const spans = new Map<Life, Span>();
    const uses: { user: Life; used: Life; early: boolean }[] = [];

    /** Follows every edge, as far as a cycle of prototypes lets it. */
    async function use({ life }: Bean, owner: Span, seen: Set<Life>, depth = 0) {
      if (seen.has(life) || depth > 3) return;
      seen.add(life);
      const span = spanOf(life.node, owner);
      spans.set(life, span);
      for (const [index, edge] of life.node.edges.entries()) {
        if (edge.kind === 'tie') continue;
        const held = life.held[index];
        const provided = edge.kind === 'provider';
        const bean = provided ? await (held as BeanProvider<Bean>).resolve() : unwrap(held as Bean);
        expect(bean.life.ready).toBeDefined();
        uses.push({ user: life, used: bean.life, early: isEarly(edge) && bean === held });
        await use(bean, provided ? 'request' : span, seen, depth + 1);
      }
    }

    const ends = { request: 0, tenant: 0, container: 0 };
    const end = async (span: Span, ending: Promise<unknown>) => {
      await ending;
      ends[span] = now();
      for (const [life, its] of spans) {
        if (its === span) expect(life.destroyEnded).toBeDefined();
        else if (ends[its] === 0) expect(life.destroyBegan).toEqual([]);
      }
    };
    const tenant = container.openScope('tenant');
    for (const picks of requests) {
      const request = async () => {
        for (const { id, scope } of picks.map((pick) => nodes[pick % nodes.length]!)) {
          if (scope !== 'prototype')
            await use(await container.resolve<Bean>(`bean${id}`), 'request', new Set());
        }
      };
      await end(
        'request',
        tenant.run(() => container.runInScope('request', request)),
      );
    }
    await end('tenant', tenant.close());
    await end('container', container.close());

    expectBalanced(lives);
    for (const { id, scope, lazy } of nodes) {
      const count = lives.filter(({ node }) => node.id === id).length;
      if (scope === 'singleton' && !lazy) expect(count).toBe(1);
      if (scope !== 'prototype')
        expect(count).toBeLessThanOrEqual(scope === 'request' ? requests.length : 1);
    }
    for (const { user, used, early } of uses) {
      if (early) expect(used.ready).toBeLessThan(user.ready!);
      // In a cycle, only the edges that hold a real instance can all be honoured.
      const ordered = early || !reaches(nodes, used.node.id, user.node.id);
      if (
        ordered &&
        spans.get(user) === spans.get(used) &&
        user.constructed < used.destroyBegan[0]!
      ) {
        expect(user.destroyEnded).toBeLessThan(used.destroyBegan[0]!);
      }
    }
  });
  await fc.assert(property, runs);
});

it('destroys what any boot finished in reverse, whichever bean fails it', { timeout }, async () => {
  const property = fc.asyncProperty(graphs, fc.nat(100), async (anyNodes, pick) => {
    const nodes = anyNodes.map((node): Node => ({ ...node, scope: 'singleton', lazy: false }));
    const { lives, providers } = declareGraph(nodes, pick % nodes.length);
    await expect(boot(providers)).rejects.toMatchObject({ code: 'BEAN_CREATION_FAILED' });

    expectBalanced(lives);
    const ready = lives.filter((life) => life.ready).toSorted((a, b) => a.ready! - b.ready!);
    ready.forEach((life, index) => {
      expect(ready[index + 1]?.destroyEnded ?? 0).toBeLessThan(life.destroyBegan[0]!);
    });
    for (const { node, constructed } of lives) {
      for (const { to } of node.edges.filter(isEarly)) {
        expect(lives.find((life) => life.node.id === to)!.ready).toBeLessThan(constructed);
      }
    }
  });
  await fc.assert(property, runs);
});
