/** A class that can be built. */
export type Class<T = unknown> = new (...args: never[]) => T;

/** A class, abstract or not. */
export type AbstractClass<T = unknown> = abstract new (...args: never[]) => T;

/** Stands for an interface or a value, which have no class to be found by. Made by `token()`. */
export class NamedToken<T = unknown> {
  /** Never set: it only carries `T`, so that lookups infer their result. */
  declare readonly type?: T;

  constructor(readonly name: string) {}

  toString(): string {
    return this.name;
  }
}

/** What a bean is provided under and asked for by. */
export type Token<T = unknown> = AbstractClass<T> | NamedToken<T> | string | symbol;

/** A token, or `() => token` for one whose file has not finished loading. */
export type TokenRef<T = unknown> = Token<T> | (() => Token<T>);

/**
 * `T` itself. Annotate with it when `T`'s file imports this one, so that the compiler's type
 * metadata does not touch a class that is not defined yet.
 */
export type Ref<T> = T;

/** Makes a typed token for an interface or a value. Each call makes a different one. */
export function token<T>(name: string): NamedToken<T> {
  return new NamedToken<T>(name);
}

// To V8 each class has a shape of its own, so `type.name` stops to fill a cache that it never hits.
// What the boot asks of every class goes through `Reflect` and `Object`, which keep no cache.

/** Arrow functions have no `prototype`, which tells `() => T` from a class. */
export function isClass(value: unknown): value is Class {
  if (typeof value !== 'function') return false;
  return Object.hasOwn(value, 'prototype') || Reflect.get(value, 'prototype') !== undefined;
}

/** Empty for an anonymous class. */
export function className(type: AbstractClass): string {
  return Reflect.get(type, 'name') as string;
}

export function isToken(value: unknown): value is Token {
  return (
    isClass(value) ||
    value instanceof NamedToken ||
    typeof value === 'string' ||
    typeof value === 'symbol'
  );
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** A token's name, as it was written. */
export function tokenName(key: Token): string {
  if (typeof key === 'string') return key;
  if (typeof key === 'symbol') return key.description ?? 'symbol';
  return (typeof key === 'function' ? className(key) : key.name) || 'anonymous';
}

/** The class that made `instance`, read without touching any of its properties. */
export function classOf(instance: unknown): Class | undefined {
  if (!isObject(instance)) return undefined;
  const type: unknown = Reflect.getPrototypeOf(instance)?.constructor;
  return isClass(type) ? type : undefined;
}

/** The class among `types` that none of the others extends. */
export function mostDerivedClass(types: readonly Token[]): Class | undefined {
  const classes = types.filter(isClass);
  return classes.find((type) => !classes.some((other) => other.prototype instanceof type));
}
