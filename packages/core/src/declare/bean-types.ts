import { EventEmitter } from 'node:events';
import { Duplex, PassThrough, Readable, Stream, Transform, Writable } from 'node:stream';
import { isClass, type AbstractClass, type Token } from '../model/token.js';
import { lineage, superclassOf } from './facts.js';

/** What the compiler records for interfaces, primitives and collections: it names no bean. */
const ERASED = new Set<unknown>([
  Object,
  Function,
  Array,
  Map,
  Set,
  Promise,
  String,
  Number,
  Boolean,
  Symbol,
  BigInt,
]);

/** Superclasses that say how a bean is built, not what it is for. */
const PLUMBING = new Set<unknown>([
  Error,
  EventEmitter,
  EventTarget,
  Stream,
  Readable,
  Writable,
  Duplex,
  Transform,
  PassThrough,
]);

/** Whether type metadata names a class that a bean could have. */
export function isInferable(type: unknown): type is AbstractClass {
  return isClass(type) && !ERASED.has(type);
}

/** Whether a superclass is one of the platform's, whose constructor needs no beans. */
export function isPlatformClass(type: AbstractClass): boolean {
  return ERASED.has(type) || PLUMBING.has(type) || Reflect.get(globalThis, type.name) === type;
}

/** Every type of a bean that was declared as `first` and `others`, and whose instances come from `own`. */
export function typesOf(
  first: Token,
  others: readonly Token[] | undefined,
  own: AbstractClass | undefined,
): Token[] {
  // Most beans are a class that extends nothing.
  if (first === own && !others && !superclassOf(own)) return [own];
  const tokens = [first, ...(others ?? [])];
  const types: Token[] = [];
  for (const token of isInferable(own) ? [...tokens, own] : tokens) {
    if (types.includes(token)) continue;
    types.push(token);
    if (!isClass(token)) continue;
    for (const ancestor of lineage(token)) {
      if (!ERASED.has(ancestor) && !PLUMBING.has(ancestor) && !types.includes(ancestor))
        types.push(ancestor);
    }
  }
  return types;
}
