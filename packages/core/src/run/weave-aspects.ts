import { toError } from '../errors/beanwire-error.js';
import { missingAspect } from '../errors/declaration-problems.js';
import type { Behaviour, Bindings, Invocation, MemberKey } from '../model/behaviour.js';
import { tokenName, type Class } from '../model/token.js';
import type { Builder } from './builder.js';
import { methodNames } from './method-names.js';

type Method = (this: object, ...args: unknown[]) => unknown;

interface Advice {
  readonly aspect: Builder;
  readonly options: object;
}

/** The advice for each intercepted method. */
type Chains = ReadonlyMap<MemberKey, readonly Advice[]>;

/** A factory may run at every request, so this is worked out once for each class that it returns. */
const knownChains = new WeakMap<Builder, WeakMap<object, Chains>>();
/** A factory may return one object again and again, which must not gain a layer each time. */
const originals = new WeakMap<Method, Method>();

/**
 * The class to instantiate for a bean. Intercepted methods go on a subclass, so that the user's
 * class is the same for every container, and calls on `this` are intercepted too.
 */
export function wovenClass(builder: Builder, type: Class): Class {
  const { behaviour } = builder.bean.definition.blueprint;
  if (!hasBindings(builder, behaviour)) return type;
  const chains = chainsFor(builder, type.prototype as object, behaviour);
  if (chains.size === 0) return type;
  const woven = class extends (type as Class<object>) {};
  Object.defineProperty(woven, 'name', { value: type.name });
  Object.defineProperty(woven.prototype, 'constructor', { value: type });
  weave(woven.prototype, chains);
  return woven;
}

/** What a factory returned already exists, so it gets its intercepted methods as its own. */
export function weaveInstance(builder: Builder, instance: object, behaviour: Behaviour): void {
  if (!hasBindings(builder, behaviour)) return;
  const prototype = Reflect.getPrototypeOf(instance);
  if (!prototype || prototype === Object.prototype)
    return weave(instance, chainsFor(builder, instance, behaviour));

  let known = knownChains.get(builder);
  if (!known) knownChains.set(builder, (known = new WeakMap()));
  if (!known.has(prototype)) known.set(prototype, chainsFor(builder, prototype, behaviour));
  weave(instance, known.get(prototype)!);
}

function hasBindings({ bean }: Builder, { classBindings, methodBindings }: Behaviour): boolean {
  return classBindings.size > 0 || methodBindings.size > 0 || !!bean.definition.blueprint.bindings;
}

function weave(owner: object, chains: Chains): void {
  for (const [key, chain] of chains) {
    const method = Reflect.get(owner, key) as Method;
    const original = originals.get(method) ?? method;
    const value = intercept(original, tokenName(key), chain);
    originals.set(value, original);
    Object.defineProperty(owner, key, { value, writable: true, configurable: true });
  }
}

function chainsFor(builder: Builder, owner: object, behaviour: Behaviour): Chains {
  const { classBindings, methodBindings, init, destroy } = behaviour;
  const shared = [...classBindings, ...(builder.bean.definition.blueprint.bindings ?? [])];
  const covered = new Set(shared.length === 0 ? [] : methodNames(owner));
  for (const hook of [...init, ...destroy]) covered.delete(hook);

  const chains = new Map<MemberKey, Advice[]>();
  for (const key of new Set([...covered, ...methodBindings.keys()])) {
    const own = methodBindings.get(key) ?? [];
    const chain = adviceFor(builder, new Map([...(covered.has(key) ? shared : []), ...own]));
    if (chain.length > 0) chains.set(key, chain);
  }
  return chains;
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
  const rank = ({ aspect }: Advice): number => {
    const { order, priority } = aspect.bean.definition;
    return order ?? priority ?? Number.MAX_VALUE;
  };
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
