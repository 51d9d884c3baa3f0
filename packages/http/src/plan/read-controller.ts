import type { Class, Definition } from 'beanwire/extension';
import {
  factsAlong,
  sharedFacts,
  type MemberKey,
  type MethodFacts,
  type SharedFacts,
} from '../declare/facts.js';

/** A controller's decorators, with what it inherits. */
export interface ControllerFacts extends SharedFacts {
  readonly type: Class;
  /** `undefined` if it has no `@Controller`. */
  readonly paths: readonly string[] | undefined;
  /** `undefined` if it has no `@WebSocketGateway`. */
  readonly gatewayPaths: readonly string[] | undefined;
  readonly methods: ReadonlyMap<MemberKey, MethodFacts & { annotations?: readonly unknown[] }>;
  readonly faults: readonly string[];
}

/** The most derived of a bean's classes. An override does not change it. */
export function classOfBean({ types }: Definition): Class | undefined {
  const classes = types.filter((type): type is Class => typeof type === 'function');
  return classes.find((type) => !classes.some((other) => other.prototype instanceof type));
}

/**
 * A subclass replaces the routes and parameters that it declares again. Guards and their kin add
 * up, so that overriding a method never drops its protection.
 */
export function readController(type: Class): ControllerFacts | undefined {
  const lineage = factsAlong(type);
  if (lineage.length === 0) return undefined;
  const methods = new Map<MemberKey, MethodFacts & { annotations?: readonly unknown[] }>();
  for (const { type: owner, facts } of lineage) {
    for (const [key, own] of facts.methods) {
      const inherited = methods.get(key) ?? sharedFacts();
      const annotations = own.parameters && {
        annotations: Reflect.getOwnMetadata('design:paramtypes', owner.prototype, key) as unknown[],
      };
      methods.set(key, { ...inherited, ...own, ...annotations, ...addUp(inherited, own) });
    }
  }
  return {
    ...lineage.map(({ facts }) => facts).reduce(addUp, sharedFacts()),
    type,
    paths: lineage.findLast(({ facts }) => facts.paths)?.facts.paths,
    gatewayPaths: lineage.findLast(({ facts }) => facts.gatewayPaths)?.facts.gatewayPaths,
    methods,
    faults: lineage.flatMap(({ facts }) => facts.faults),
  };
}

/** Joins two levels: the guards and their kin of both, and `inner`'s metadata and headers over `outer`'s. */
export function addUp(outer: SharedFacts, inner: SharedFacts): SharedFacts {
  const both = (a: unknown[], b: unknown[]): unknown[] => [
    ...a,
    ...b.filter((member) => !a.includes(member)),
  ];
  return {
    guards: both(outer.guards, inner.guards),
    interceptors: both(outer.interceptors, inner.interceptors),
    pipes: both(outer.pipes, inner.pipes),
    filters: both(outer.filters, inner.filters),
    metadata: new Map([...outer.metadata, ...inner.metadata]),
    headers: new Map([...outer.headers, ...inner.headers]),
  };
}
