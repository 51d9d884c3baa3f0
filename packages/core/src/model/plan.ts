import type { Behaviour, Binding } from './behaviour.js';
import type { Definition } from './definition.js';
import type { ModuleNode } from './module.js';
import type { Point } from './point.js';
import type { Problem } from './problem.js';
import type { ScopeName } from './scope.js';
import type { AbstractClass, Token } from './token.js';

/**
 * How a consumer holds a bean: the instance itself, a proxy to the current scope's instance, a
 * proxy that waits for first use, or a lookup on demand.
 */
export type Access = 'direct' | 'proxy' | 'lazy' | 'provider';

/** One edge of the graph. */
export interface Link {
  readonly bean: Bean;
  /** Its key in an `@InjectMap`. Through an alias, this is the alias's name. */
  readonly name: string;
  readonly access: Access;
}

/** A point with what was chosen for it: no link if it is optional and nothing fits. */
export interface Injection {
  readonly point: Point;
  readonly links: readonly Link[];
}

/** An active definition with every decision made. Aliases are not beans: links skip them. */
export interface Bean {
  readonly definition: Definition;
  readonly name: string;
  readonly scope: ScopeName;
  /** Its container's place in `Plan.containers`. */
  readonly container: number;
  readonly injections: readonly Injection[];
  /** The links of all its injections, in their order. */
  readonly links: readonly Link[];
  /** @internal Its links are direct, and are its arguments, one for one. It has no other point. */
  readonly positional: boolean;
  /** Its place in `Plan.beans`. */
  readonly rank: number;
  /** The singletons that it shares a field cycle with, itself included. */
  readonly cycle: readonly Bean[] | undefined;
  /** Built at boot. */
  readonly eager: boolean;
  /** Building it after boot takes an `await`, for itself or for something built with it. */
  readonly awaits: boolean;
}

/** What became of one bean of the right type, at one point. */
export interface Verdict {
  readonly definition: Definition;
  readonly chosen: boolean;
  /** Why it won or lost, as the end of a sentence that starts with its name. */
  readonly reason: string;
}

/** One container's part of a plan. */
export interface ContainerPlan {
  readonly root: ModuleNode;
  /** Active modules, imports first, then the one that holds the built-in beans. */
  readonly modules: readonly ModuleNode[];
  /** Active definitions, in registration order. */
  readonly definitions: readonly Definition[];
  /** The active aspects of each binding that has any registered, outermost first. */
  readonly aspects: ReadonlyMap<Binding, readonly Bean[]>;
  /** The one bean of a type, from any module. Throws `MISSING_BEAN` or `AMBIGUOUS_BEAN`. */
  find(token: Token, name?: string): Bean;
  /** Every bean of a type, from any module, in the order of `@InjectAll`. */
  findAll(token: Token): Bean[];
  /** Why each bean of a point's type was chosen or not. */
  explain(consumer: Definition, point: Point): Verdict[];
}

/** The checked result of planning: all that the runtime needs. */
export interface Plan {
  readonly profiles: readonly string[];
  /** The root's container, then one for each mount. */
  readonly containers: readonly ContainerPlan[];
  /** Every bean, each after those it uses, as far as cycles allow. */
  readonly beans: readonly Bean[];
  readonly warnings: readonly Problem[];
  /** Whether any bean needs the current scopes. If none does, an adapter need open none. */
  readonly usesScopes: boolean;
  /** Whether a binding with no aspect is ignored, as it is under a mocker. */
  readonly excusesAspects: boolean;
  /** The bean that a definition became, through aliases; `undefined` if it is inactive or broken. */
  beanOf(definition: Definition): Bean | undefined;
  /** All that code in `beans` can come to use, by any link or lookup, `beans` included. */
  reach(beans: readonly Bean[]): Set<Bean>;
  /** The async beans to build before code in `beans` runs, in order. */
  toPrepare(beans: readonly Bean[]): Bean[];
  /** Hooks and bindings of a class that only a factory's result reveals. */
  behaviourOf(type: AbstractClass | undefined): Behaviour;
}
