import {
  DependsOn,
  defineScope,
  Inject,
  InjectProvider,
  Lazy,
  PostConstruct,
  PreDestroy,
  type Provider,
} from 'beanwire';
import fc from 'fast-check';
import { turn } from './start.js';

defineScope('tenant');

const KINDS = ['parameter', 'field', 'tie', 'lazy', 'provider'] as const;
const SCOPES = ['singleton', 'application', 'tenant', 'request', 'prototype'] as const;

export type Edge = { kind: (typeof KINDS)[number]; to: number };
export type Node = ReturnType<typeof connect>[number];

const loose = fc.array(
  fc.record({
    scope: fc.constantFrom(...SCOPES),
    lazy: fc.boolean(),
    slowInit: fc.boolean(),
    slowDestroy: fc.boolean(),
    /** Its place in `providers`. */
    place: fc.nat(100),
    edges: fc.array(
      fc.record({ kind: fc.constantFrom(...KINDS), to: fc.nat(100), anywhere: fc.boolean() }),
      { maxLength: 3 },
    ),
  }),
  { minLength: 1, maxLength: 9, size: 'max' },
);

/** Graphs that are all legal: only a lazy edge or a provider leads to a later node. */
export const graphs = loose.map(connect);

export const isEarly = ({ kind }: Edge) => kind !== 'lazy' && kind !== 'provider';

function connect(nodes: typeof loose extends fc.Arbitrary<infer Nodes> ? Nodes : never) {
  const slowPrototypes = nodes.some(({ scope, slowInit }) => scope === 'prototype' && slowInit);
  return nodes.map((node, id) => {
    const edges = node.edges.flatMap(({ kind, to, anywhere }): Edge[] => {
      const choices = anywhere && !isEarly({ kind, to }) ? nodes.length : id;
      if (choices === 0) return [];
      const target = to % choices;
      // Nothing could await a prototype behind a proxy.
      const awaits = kind === 'lazy' && slowPrototypes && nodes[target]!.scope === 'prototype';
      return [{ kind: awaits ? 'provider' : kind, to: target }];
    });
    return { ...node, id, edges };
  });
}

/** What happened to one instance, in ticks of one clock. */
export interface Life {
  readonly node: Node;
  /** What each edge was given. */
  readonly held: unknown[];
  readonly constructed: number;
  ready?: number;
  readonly destroyBegan: number[];
  destroyEnded?: number;
}

/** Makes a class for each node. The init hook of node `failing` throws. */
export function declareGraph(nodes: Node[], failing?: number) {
  const lives: Life[] = [];
  let clock = 0;
  const now = () => ++clock;

  const declare = (node: Node): Provider => {
    class Bean {
      readonly life: Life = { node, held: [], constructed: now(), destroyBegan: [] };
      constructor(...args: unknown[]) {
        lives.push(this.life);
        node.edges.forEach(({ kind }, index) => {
          if (kind === 'parameter') this.life.held[index] = args.shift();
        });
      }
      init() {
        if (node.id === failing) throw new Error('failing');
        this.life.ready = now();
      }
      async slowInit() {
        await turn();
        this.init();
      }
      destroy() {
        this.life.destroyBegan.push(now());
        const end = () => (this.life.destroyEnded = now());
        return node.slowDestroy ? turn().then(end) : end();
      }
    }
    const hook = (key: string) =>
      [Bean.prototype, key, Object.getOwnPropertyDescriptor(Bean.prototype, key)] as const;
    PostConstruct()(...hook(node.slowInit ? 'slowInit' : 'init'));
    PreDestroy()(...hook('destroy'));
    node.edges.forEach(({ kind, to }, index) => {
      if (kind === 'tie') DependsOn(`bean${to}`)(Bean);
      if (kind === 'tie' || kind === 'parameter') return;
      Object.defineProperty(Bean.prototype, `edge${index}`, {
        set(this: Bean, value) {
          this.life.held[index] = value;
        },
      });
      const decorator = { field: Inject, lazy: Lazy, provider: InjectProvider }[kind];
      decorator(`bean${to}`)(Bean.prototype, `edge${index}`);
    });
    const inject = node.edges
      .filter(({ kind }) => kind === 'parameter')
      .map(({ to }) => `bean${to}`);
    return {
      provide: `bean${node.id}`,
      useClass: Bean,
      inject,
      scope: node.scope,
      lazy: node.lazy,
    };
  };

  return { lives, now, providers: nodes.toSorted((a, b) => a.place - b.place).map(declare) };
}
