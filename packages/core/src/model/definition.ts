import type { Behaviour, Binding, Bindings } from './behaviour.js';
import type { Condition, ModuleNode } from './module.js';
import type { Point } from './point.js';
import type { Problem } from './problem.js';
import type { Labelled } from './qualifier.js';
import type { Class, Token } from './token.js';

/** Where a bean's instances come from. */
export type Source =
  | { readonly kind: 'class'; readonly type: Class }
  | {
      readonly kind: 'factory';
      readonly factory: (...args: never[]) => unknown;
      /** The function that the user wrote: for a `@Bean` method, `factory` only calls it. */
      readonly code: object;
      /** The bean is what the factory's result returns, given each consumer's name. */
      readonly perConsumer?: boolean;
    }
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'alias' }
  /** Put into its scope from outside, as the HTTP adapter does with `REQUEST`. */
  | { readonly kind: 'fed' };

/** How a bean with no `@PreDestroy` hook ends: a method's name, a function, or `false` for not at all. */
export type DestroyOption<T = never> = string | symbol | ((bean: T) => unknown) | false;

/** How a bean is made. An override replaces this part of a definition, and keeps the rest. */
export interface Blueprint {
  readonly source: Source;
  /** Arguments in their order, then fields and ties. */
  readonly points: readonly Point[];
  /** Hooks and bindings of the class that the bean is declared to have. */
  readonly behaviour: Behaviour;
  /** Bindings written on a `@Bean` method, which apply to the whole bean. */
  readonly bindings?: Bindings;
  /** Whether its factory or a hook is declared to return a promise. */
  readonly async: boolean;
  readonly destroy?: DestroyOption;
  /** Mistakes in its declaration. They count only if the bean is active. */
  readonly problems: readonly Problem[];
}

/** What a bean is shown as in the graph. */
export type Role =
  | 'injectable'
  | 'component'
  | 'service'
  | 'repository'
  | 'configuration'
  | 'aspect'
  | 'controller'
  | 'built-in';

/** Where a name came from, which decides whether a bundler can change it. */
export type NameOrigin = 'given' | 'method' | 'class' | 'token';

/** What the planner must know of a built-in bean, because no point shows it. */
export interface BuiltInTraits {
  /** Using it needs the current scopes, so the adapter must open them. */
  readonly readsScopes?: boolean;
  /** Through it, a consumer can reach any bean of its container. */
  readonly looksUp?: boolean;
}

/** Everything that was declared about one bean. */
export interface Definition extends Labelled {
  /** Unique in its container unless it was given. Set by the planner. */
  name: string;
  readonly nameOrigin: NameOrigin;
  /** What the user would call it: `Mailer`, `AppConfig.mailer()`. */
  readonly title: string;
  readonly token: Token;
  readonly role: Role;
  readonly module: ModuleNode;
  scope: Labelled['scope'];
  /** Whether its scope was declared, and is not just the default. */
  readonly scopeGiven: boolean;
  readonly primary: boolean;
  readonly fallback: boolean;
  readonly priority: number | undefined;
  readonly order: number | undefined;
  readonly conditions: readonly Condition[];
  readonly lazy: boolean;
  /** The provider said `proxy: true`. */
  readonly proxy: boolean;
  /** The bindings that this bean is an aspect for. */
  readonly aspectOf: readonly Binding[];
  /** The configuration whose `@Bean` method this is. */
  readonly configuration: Definition | undefined;
  readonly builtIn: BuiltInTraits | undefined;
  blueprint: Blueprint;
}
