import { EventEmitter } from 'node:events';
import { Duplex, Readable, Transform, Writable } from 'node:stream';
import { toError } from '../errors/beanwire-error.js';
import { missingAspect } from '../errors/declaration-problems.js';
import type { Behaviour, Bindings, Invocation, MemberKey } from '../model/behaviour.js';
import { tokenName, type Class } from '../model/token.js';
import type { Builder } from './builder.js';

type Method = (this: object, ...args: unknown[]) => unknown;

interface Advice {
  readonly aspect: Builder;
  readonly options: object;
}

const PLATFORM = new Set<unknown>([EventEmitter, Readable, Writable, Duplex, Transform]);

/**
 * The class to instantiate for a bean. Intercepted methods go on a subclass, so that the user's
 * class is the same for every container, and calls on `this` are intercepted too.
 */
export function wovenClass(builder: Builder, type: Class): Class {
  const { behaviour } = builder.bean.definition.blueprint;
  const methods = interceptedMethods(builder, type.prototype as object, behaviour);
  if (!methods) return type;
  const woven = class extends (type as Class<object>) {};
  Object.defineProperty(woven, 'name', { value: type.name });
  Object.defineProperty(woven.prototype, 'constructor', { value: type });
  define(woven.prototype, methods);
  return woven;
}

/** What a factory returned already exists, so it gets its intercepted methods as its own. */
export function weaveInstance(builder: Builder, instance: object, behaviour: Behaviour): void {
  const methods = interceptedMethods(builder, instance, behaviour);
  if (methods) define(instance, methods);
}

function define(owner: object, methods: Map<MemberKey, Method>): void {
  for (const [key, value] of methods)
    Object.defineProperty(owner, key, { value, writable: true, configurable: true });
}

function interceptedMethods(
  builder: Builder,
  owner: object,
  behaviour: Behaviour,
): Map<MemberKey, Method> | undefined {
  const { classBindings, methodBindings, init, destroy } = behaviour;
  const onBean = builder.bean.definition.blueprint.bindings;
  if (classBindings.size === 0 && methodBindings.size === 0 && !onBean) return undefined;
  const shared = [...classBindings, ...(onBean ?? [])];
  const covered = new Set(shared.length === 0 ? [] : methodNames(owner));
  for (const hook of [...init, ...destroy]) covered.delete(hook);

  const methods = new Map<MemberKey, Method>();
  for (const key of new Set([...covered, ...methodBindings.keys()])) {
    const bindings = new Map([
      ...(covered.has(key) ? shared : []),
      ...(methodBindings.get(key) ?? []),
    ]);
    const chain = adviceFor(builder, bindings);
    if (chain.length > 0)
      methods.set(key, intercept(Reflect.get(owner, key) as Method, tokenName(key), chain));
  }
  return methods.size > 0 ? methods : undefined;
}

/** The methods that the user wrote: not those of `Map`, `EventEmitter` and the like. */
function methodNames(start: object): MemberKey[] {
  const seen = new Set(['constructor']);
  const names: string[] = [];
  for (
    let owner: object | null = start;
    owner && !isPlatform(owner);
    owner = Reflect.getPrototypeOf(owner)
  ) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (!seen.has(key) && typeof value === 'function') names.push(key);
      seen.add(key);
    }
  }
  return names;
}

function isPlatform(prototype: object): boolean {
  if (!Object.hasOwn(prototype, 'constructor')) return false;
  const type = prototype.constructor;
  return PLATFORM.has(type) || Reflect.get(globalThis, type.name) === type;
}

/** The active aspects of these bindings, outermost first. */
function adviceFor({ bean, engine }: Builder, bindings: Bindings): Advice[] {
  const { aspects } = engine.plan.containers[bean.container]!;
  const chain = [...bindings].flatMap(([binding, options]) => {
    const registered = aspects.get(binding);
    if (!registered && !engine.plan.excusesAspects)
      throw toError(missingAspect(bean.definition, binding));
    return (registered ?? [])
      .filter((aspect) => aspect !== bean)
      .map((aspect) => ({ aspect: engine.builderOf(aspect), options }));
  });
  const rank = ({
    aspect: {
      bean: { definition },
    },
  }: Advice): number => definition.order ?? definition.priority ?? Number.MAX_VALUE;
  return chain.toSorted((a, b) => rank(a) - rank(b));
}

function intercept(original: Method, method: string, chain: readonly Advice[]): Method {
  const call = (target: object, index: number, args: readonly unknown[]): unknown => {
    const advice = chain[index];
    if (!advice) return original.apply(target, args as unknown[]);
    const aspect = advice.aspect.get() as { invoke(call: Invocation): unknown };
    const proceed = (next = args): unknown => call(target, index + 1, next);
    return aspect.invoke({ target, method, args, options: advice.options, proceed });
  };
  const intercepted: Method = function (...args) {
    return call(this, 0, args);
  };
  return Object.defineProperties(intercepted, {
    name: { value: original.name },
    length: { value: original.length },
  });
}
