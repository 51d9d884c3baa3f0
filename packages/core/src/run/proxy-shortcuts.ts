import { inspect } from 'node:util';
import type { MemberKey } from '../model/behaviour.js';
import { compile } from './compile.js';

export type Method = (...args: unknown[]) => unknown;

/** What Node's inspector shows of a proxy. */
export interface Face {
  [inspect.custom](): string;
}

/** `console.dir` and `assert` call no custom inspector, and would show the proxy as `{}`. */
const LABEL = Symbol('beanwire');

/** The general way to a proxy's members. */
export interface Source {
  /** The current instance. */
  target(): object;
  read(key: MemberKey): unknown;
  /** What the proxy gives for a `value` that was read from `instance`. */
  present(instance: object, key: MemberKey, value: unknown): unknown;
}

/**
 * A bean may be a dictionary, whose keys come from users' input, or have a method replaced in every
 * request. So only names get a shortcut, and only so many. The rest take the general way.
 */
const MOST_SHORTCUTS = 128;
const NAME = /^[a-z_$][\w$]{0,63}$/i;

const METHOD = `
  const call = (...args) => forward.replaced ? general(...args) : source.target()[key](...args);
  return call;`;

const FIELD = `
  return function () {
    if (this === members) return undefined;
    const instance = source.target();
    return source.present(instance, key, instance[key]);
  };`;

/**
 * Serves the reads of a proxy that has no `get` trap, which V8 runs in fewer steps. It learns each
 * member at its first use, and compiles a line for it. That pays only if the proxy lives long.
 */
export class Shortcuts {
  /** The proxy's own target. A read that it cannot answer goes on to its prototype, which asks. */
  readonly members: object;
  private left = MOST_SHORTCUTS;

  /** Node's inspector reads `members` directly. It must see only `face`, and build nothing. */
  constructor(
    face: Face,
    private readonly source: Source,
  ) {
    const get = (_: object, key: MemberKey, receiver: unknown): unknown =>
      receiver === this.members ? Reflect.get(face, key) : source.read(key);
    this.members = Object.create(new Proxy(face, { get }), {
      [LABEL]: { value: face[inspect.custom](), enumerable: true, configurable: true },
    }) as object;
  }

  /** Gives the function to use in place of `forward.call`, to which it leaves a replaced method. */
  addMethod(key: MemberKey, forward: { call: Method; replaced: unknown }): Method {
    const { members, source } = this;
    if (!this.admit(key)) return forward.call;
    const value = compile<Method>('proxy', METHOD, { source, key, forward, general: forward.call });
    Reflect.defineProperty(members, key, { value, configurable: true });
    return value;
  }

  addField(key: MemberKey): void {
    const { members, source } = this;
    if (!this.admit(key)) return;
    const get = compile<() => unknown>('proxy', FIELD, { source, key, members });
    Reflect.defineProperty(members, key, { get, configurable: true });
  }

  removeMethod(key: MemberKey): void {
    Reflect.deleteProperty(this.members, key);
  }

  private admit(key: MemberKey): boolean {
    if (this.left === 0 || typeof key !== 'string' || !NAME.test(key)) return false;
    this.left--;
    return true;
  }
}
