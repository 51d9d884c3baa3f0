import { inspect } from 'node:util';
import { notAnObject } from '../errors/runtime-errors.js';
import type { MemberKey } from '../model/behaviour.js';
import type { Bean } from '../model/plan.js';
import { isObject, mostDerivedClass, type AbstractClass } from '../model/token.js';
import { Shortcuts, type Face, type Method, type Source } from './proxy-shortcuts.js';

type Members = Record<MemberKey, unknown>;

/** Stands for a method of whichever instance is current. */
interface Forward {
  call: Method;
  /** Set once the method has been overwritten through the proxy: where, and what it was. */
  replaced: WeakMap<object, Method> | undefined;
}

const handlers = new WeakMap<object, Forwarder>();

/**
 * An object that passes every use on to whatever `find` returns at that moment. A `lasting` one
 * costs more to make, and less to use.
 */
export function makeProxy(bean: Bean, find: () => unknown, { lasting = false } = {}): object {
  const handler = new Forwarder(bean, find);
  // Node's inspector skips the traps and reads the proxy's own target.
  const face = { [inspect.custom]: () => `[${bean.definition.title}: proxy, ${bean.scope} scope]` };
  const proxy = new Proxy(lasting ? handler.useShortcuts(face) : face, handler);
  handlers.set(proxy, handler);
  return proxy;
}

export function isProxy(value: object): boolean {
  return handlers.has(value);
}

/** The instance that a scoped or lazy proxy stands for now. Anything else is returned as it is. */
export function unwrap<T>(value: T): T {
  return isObject(value) ? ((handlers.get(value)?.target() as T | undefined) ?? value) : value;
}

class Forwarder implements ProxyHandler<object>, Source {
  /** V8 searches the handler for this at every read, with no cache. It finds an own one soonest. */
  get: ProxyHandler<object>['get'] = (_, key) => this.read(key);
  private readonly declared: AbstractClass;
  /**
   * For each member seen so far: its forwarding function if it is a method of the declared class.
   * V8 reads an object's key faster than a `Map`'s.
   */
  private readonly methods: Record<MemberKey, Forward | null | undefined> = Object.create(null);
  private otherMethods: Map<MemberKey, Forward> | undefined = undefined;
  private shortcuts: Shortcuts | undefined = undefined;

  constructor(
    private readonly bean: Bean,
    private readonly find: () => unknown,
  ) {
    this.declared = declaredClass(bean);
  }

  /** Gives up the `get` trap, and returns the target that takes its place. */
  useShortcuts(face: Face): object {
    this.get = undefined;
    this.shortcuts = new Shortcuts(face, this);
    return this.shortcuts.members;
  }

  target(): Members {
    const instance = this.find();
    if (!isObject(instance)) throw notAnObject(this.bean, instance);
    return instance as Members;
  }

  read(key: MemberKey): unknown {
    // `await proxy` reads `then`, and must neither build the target nor need its scope.
    if (key === 'then') return undefined;
    if (key === 'constructor') return this.declared;
    const method = this.methodOf(key);
    if (method) return method.call;
    this.shortcuts?.addField(key);
    const target = this.target();
    return this.present(target, key, target[key]);
  }

  present(target: object, key: MemberKey, value: unknown): unknown {
    if (key === 'toJSON' && value === undefined && Array.isArray(target))
      return this.target.bind(this);
    return typeof value === 'function' && isPlainFunction(value) ? this.forwardOther(key) : value;
  }

  private methodOf(key: MemberKey): Forward | null | undefined {
    const prototype = this.declared.prototype as object;
    const known = this.methods[key];
    // Only members of the class are remembered: other keys may come from users' input.
    if (known !== undefined || !(key in prototype)) return known;
    const method = isMethod(prototype, key) ? this.forward(key) : null;
    if (method && this.shortcuts) method.call = this.shortcuts.addMethod(key, method);
    return (this.methods[key] = method);
  }

  set(_: object, key: MemberKey, value: unknown): boolean {
    return Reflect.set(this.aboutToChange(key), key, value);
  }

  has(_: object, key: MemberKey): boolean {
    return key in this.target();
  }

  deleteProperty(_: object, key: MemberKey): boolean {
    return Reflect.deleteProperty(this.aboutToChange(key), key);
  }

  defineProperty(_: object, key: MemberKey, descriptor: PropertyDescriptor): boolean {
    return Reflect.defineProperty(this.aboutToChange(key), key, descriptor);
  }

  ownKeys(): MemberKey[] {
    return Reflect.ownKeys(this.target());
  }

  getOwnPropertyDescriptor(_: object, key: MemberKey): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.target(), key);
    // The language lets a proxy call a property fixed only if its own target has it so.
    return descriptor && { ...descriptor, configurable: true };
  }

  getPrototypeOf(): object {
    return this.declared.prototype as object;
  }

  setPrototypeOf(_: object, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(this.target(), prototype);
  }

  /** Freezing the stand-in would break it for every later instance. */
  preventExtensions(): boolean {
    return false;
  }

  /** The target is found at the call, and is `this`, so that `#private` members work. */
  private forward(key: MemberKey): Forward {
    const forward: Forward = {
      replaced: undefined,
      call: (...args) => {
        const target = this.target();
        const old = forward.replaced?.get(target);
        return old ? Reflect.apply(old, target, args) : (target[key] as Method)(...args);
      },
    };
    return forward;
  }

  /** A function read before a write stays the old one, or a wrapper around it would call itself. */
  private aboutToChange(key: MemberKey): Members {
    const target = this.target();
    const forward = this.methods[key] ?? this.otherMethods?.get(key);
    if (forward) {
      forward.replaced = new WeakMap([[target, target[key] as Method]]);
      if (this.methods[key]) this.shortcuts?.removeMethod(key);
      this.methods[key] = undefined;
      this.otherMethods?.delete(key);
    }
    return target;
  }

  private forwardOther(key: MemberKey): Method {
    let method = (this.otherMethods ??= new Map()).get(key) as Forward | undefined;
    if (!method) this.otherMethods.set(key, (method = this.forward(key)));
    return method.call;
  }
}

/** The most specific class that the bean is known to have. */
function declaredClass({ definition: { blueprint, types } }: Bean): AbstractClass {
  if (blueprint.source.kind === 'class') return blueprint.source.type;
  return mostDerivedClass(types) ?? Object;
}

function isMethod(prototype: object | null, key: MemberKey): boolean {
  for (let owner = prototype; owner; owner = Reflect.getPrototypeOf(owner)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return typeof descriptor.value === 'function';
  }
  return false;
}

/** A class, or a function with members of its own, is a value that a stand-in would spoil. */
function isPlainFunction(value: object): boolean {
  for (const _ in value) return false;
  return Reflect.getOwnPropertyDescriptor(value, 'prototype')?.writable !== false;
}
