// What decorators record. Nothing is interpreted here: the `read-*` files turn it into definitions.
import '#reflect-metadata';
import type { Misuse } from '../errors/declaration-problems.js';
import type { Binding, MemberKey } from '../model/behaviour.js';
import type { DestroyOption, Role } from '../model/definition.js';
import type { Condition } from '../model/module.js';
import type { Shape } from '../model/point.js';
import type { Filter, Label } from '../model/qualifier.js';
import type { ScopeName } from '../model/scope.js';
import { isClass, type AbstractClass } from '../model/token.js';

/** Recorded on a class or a `@Bean` method. */
export interface BeanFacts {
  name?: string;
  role?: Role;
  scope?: ScopeName;
  provides?: unknown[];
  inject?: readonly unknown[];
  labels?: Label[];
  primary?: boolean;
  fallback?: boolean;
  priority?: number;
  order?: number;
  lazy?: boolean;
  dependsOn?: unknown[];
  conditions?: Condition[];
  bindings?: Map<Binding, object>;
  aspectOf?: Binding[];
}

/** Recorded on a parameter or a field. */
export interface PointFacts {
  /** Boxed, so that a token that an import cycle left `undefined` differs from no token. */
  token?: { readonly ref: unknown };
  shape?: Shape;
  optional?: boolean;
  lazy?: boolean;
  filters?: Filter[];
}

/** Recorded on a constructor or a method. */
export interface CallableFacts {
  readonly bean: BeanFacts;
  readonly parameters: (PointFacts | undefined)[];
}

/** One use of an extension's method decorator. */
export interface MarkUse {
  readonly mark: { readonly name: string; readonly module: () => AbstractClass };
  readonly value: unknown;
}

export interface MethodFacts extends CallableFacts {
  marks?: MarkUse[];
  factory?: { readonly destroy: DestroyOption | undefined };
  init?: boolean;
  destroy?: boolean;
  /** A decorator on it that means nothing without `@Bean`. */
  needsBean?: string;
}

export interface ClassFacts extends CallableFacts {
  /** The class itself carries one of our decorators. */
  marked: boolean;
  module?: object;
  fields?: Map<MemberKey, PointFacts>;
  methods?: Map<MemberKey, MethodFacts>;
  misuses?: Misuse[];
}

// Facts describe the source code, not a container, so every container may read the same ones.
const recorded = new WeakMap<object, ClassFacts>();

/** What was recorded on this very class, not on its superclasses. */
export function factsOf(type: object): ClassFacts | undefined {
  return recorded.get(type);
}

export function recordOn(type: object): ClassFacts {
  let facts = recorded.get(type);
  if (facts) return facts;
  // Apart, because V8 copies a nested literal on its slow path.
  const bean = {};
  const parameters: PointFacts[] = [];
  recorded.set(type, (facts = { bean, parameters, marked: false }));
  return facts;
}

export function recordOnMethod(facts: ClassFacts, key: MemberKey): MethodFacts {
  facts.methods ??= new Map();
  let method = facts.methods.get(key);
  if (!method) facts.methods.set(key, (method = { bean: {}, parameters: [] }));
  return method;
}

export function recordOnField(facts: ClassFacts, key: MemberKey): PointFacts {
  facts.fields ??= new Map();
  let field = facts.fields.get(key);
  if (!field) facts.fields.set(key, (field = {}));
  return field;
}

/** The class that `type` extends, if any. */
export function superclassOf(type: AbstractClass): AbstractClass | undefined {
  const parent: unknown = Object.getPrototypeOf(type);
  return parent !== Function.prototype && isClass(parent) ? parent : undefined;
}

/** A class and its superclasses, nearest first. */
export function lineage(type: AbstractClass): AbstractClass[] {
  const classes = [type];
  for (let next = superclassOf(type); next; next = superclassOf(next)) classes.push(next);
  return classes;
}

/**
 * Whether a class or a superclass has anything recorded beyond its constructor and its labels. Most
 * have not, and asking first spares a boot the lists that reading them would make.
 */
export function hasMembers(type: AbstractClass): boolean {
  for (let next: AbstractClass | undefined = type; next; next = superclassOf(next)) {
    const facts = factsOf(next);
    if (facts && (facts.fields ?? facts.methods ?? facts.misuses ?? facts.bean.bindings))
      return true;
  }
  return false;
}

/** The `@Order`, else the `@Priority`, written on a method: for extensions that call methods in order. */
export function orderOfMethod(type: AbstractClass, key: MemberKey): number | undefined {
  for (const ancestor of lineage(type)) {
    const bean = factsOf(ancestor)?.methods?.get(key)?.bean;
    const order = bean?.order ?? bean?.priority;
    if (order !== undefined) return order;
  }
  return undefined;
}
