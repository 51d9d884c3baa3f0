import { containerClosed, invalidArgument } from '../errors/runtime-errors.js';
import {
  Container,
  type BeanProvider,
  type LookupOptions,
  type ScopeHandle,
} from '../model/container.js';
import type { ContainerPlan } from '../model/plan.js';
import type { ScopeName, ScopeRef } from '../model/scope.js';
import type { Token } from '../model/token.js';
import { makeLookup } from './bean-provider.js';
import type { Engine } from './engine.js';
import { makeScopePreparer, type Preparer } from './preparer.js';
import { closeScope, makeScopeHandle, runHeld } from './scope-handle.js';
import { waitUntil } from './wait-until.js';

/** What a container needs from the runtime that it is a view of. */
export interface ContainerHost {
  readonly engine: Engine;
  /** Gives the name of a scope that can be opened, or throws. */
  openable(scope: ScopeRef): ScopeName;
  close(): Promise<void>;
}

/** One container's window on the runtime that it shares with the other mounts. */
export class ContainerView extends Container {
  readonly profiles: readonly string[];
  // Private at run time too, so that logging a bean that holds its container stays short.
  readonly #host: ContainerHost;
  readonly #engine: Engine;
  readonly #plan: ContainerPlan;
  readonly #lookups = new Map<Token, BeanProvider<unknown>>();
  readonly #namedLookups = new Map<Token, Map<string, BeanProvider<unknown>>>();
  readonly #listLookups = new Map<Token, BeanProvider<unknown>[]>();
  readonly #preparers = new Map<ScopeName, Preparer | undefined>();

  constructor(host: ContainerHost, plan: ContainerPlan) {
    super();
    this.#host = host;
    this.#engine = host.engine;
    this.#plan = plan;
    this.profiles = host.engine.plan.profiles;
  }

  get<T>(token: Token<T>, options?: LookupOptions): T {
    return this.#lookup(token, options?.name).get() as T;
  }

  getAll<T>(token: Token<T>): T[] {
    const engine = this.#open();
    let lookups = this.#listLookups.get(token);
    if (!lookups) {
      lookups = this.#plan.findAll(token).map((bean) => makeLookup(engine.builderOf(bean)));
      if (lookups.length > 0) this.#listLookups.set(token, lookups);
    }
    return lookups.map((lookup) => lookup.get() as T);
  }

  async resolve<T>(token: Token<T>, options?: LookupOptions): Promise<T> {
    return this.#lookup(token, options?.name).resolve() as Promise<T>;
  }

  async runInScope<R>(ref: ScopeRef, work: () => R): Promise<Awaited<R>> {
    const engine = this.#engine;
    const name = this.#host.openable(ref);
    if (typeof work !== 'function') throw invalidArgument('runInScope', work, 'a function');
    const prepare = this.#preparer(name);
    const scope = engine.openScope(name, engine.carrier.parentFor(name));
    try {
      return await runHeld(engine, scope, scope, prepare, work);
    } finally {
      scope.close();
      // If `waitUntil` holds it, the result does not wait, just as a response would not.
      if (scope.ending) await scope.whenEnded();
    }
  }

  openScope(ref: ScopeRef): ScopeHandle {
    const name = this.#host.openable(ref);
    return makeScopeHandle(
      this.#engine,
      this.#engine.openScope(name, undefined),
      this.#preparer(name),
    );
  }

  bind<Args extends unknown[], R>(fn: (...args: Args) => R): (...args: Args) => R {
    if (typeof fn !== 'function') throw invalidArgument('bind', fn, 'a function');
    const engine = this.#engine;
    const frame = engine.carrier.innermost();
    return function (this: unknown, ...args) {
      return engine.within(frame, () => fn.apply(this, args));
    };
  }

  waitUntil(work: PromiseLike<unknown>): void {
    waitUntil(this.#engine, work);
  }

  async destroy(bean: unknown): Promise<void> {
    const scope = this.#engine.callerOwned.get(bean as object);
    if (scope) await closeScope(scope);
  }

  close(): Promise<void> {
    return this.#host.close();
  }

  #open(): Engine {
    if (this.#engine.root.ended) throw containerClosed();
    return this.#engine;
  }

  #lookup(token: Token, name: string | undefined): BeanProvider<unknown> {
    const engine = this.#open();
    let lookup =
      name === undefined ? this.#lookups.get(token) : this.#namedLookups.get(token)?.get(name);
    if (lookup) return lookup;
    lookup = makeLookup(engine.builderOf(this.#plan.find(token, name)));
    if (name === undefined) this.#lookups.set(token, lookup);
    else
      this.#namedLookups.set(token, (this.#namedLookups.get(token) ?? new Map()).set(name, lookup));
    return lookup;
  }

  #preparer(name: ScopeName): Preparer | undefined {
    if (!this.#preparers.has(name))
      this.#preparers.set(name, makeScopePreparer(this.#engine, name));
    return this.#preparers.get(name);
  }
}
