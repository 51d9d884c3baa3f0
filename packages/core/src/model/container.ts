import type { ScopeRef } from './scope.js';
import type { Token } from './token.js';

/** What `@InjectProvider(T)` gives: a lookup that happens at each call. */
export interface BeanProvider<T> {
  /** The bean in the current scopes; a new one if it is a prototype. */
  get(): T;
  /** The same, for a bean that must be awaited. */
  resolve(): Promise<T>;
}

/** One instance of a scope, from `container.openScope`. */
export interface ScopeHandle extends AsyncDisposable {
  /** Calls `work` with this scope active, and gives its result. */
  run<R>(work: () => R): Promise<Awaited<R>>;
  /** Waits for running work, then destroys the scope's beans. */
  close(): Promise<void>;
}

/** Narrows a lookup. */
export interface LookupOptions {
  /** The bean's name, or its `@Qualifier` label. */
  name?: string;
}

/** A running set of beans. Its lookups see every module. It can be injected. */
export abstract class Container implements AsyncDisposable {
  /** The active profiles; `['default']` when none was set. */
  abstract readonly profiles: readonly string[];

  /** The one bean of a type, in the current scopes. */
  abstract get<T>(token: Token<T>, options?: LookupOptions): T;

  /** Every bean of a type, in the order of `@InjectAll`. */
  abstract getAll<T>(token: Token<T>): T[];

  /** As `get`, but first awaits the bean and the async beans that it can reach. */
  abstract resolve<T>(token: Token<T>, options?: LookupOptions): Promise<T>;

  /** Calls `work` in a new scope, ends the scope, and gives the result. */
  abstract runInScope<R>(scope: ScopeRef, work: () => R): Promise<Awaited<R>>;

  /** Opens a scope that lasts until its handle, or the container, is closed. */
  abstract openScope(scope: ScopeRef): ScopeHandle;

  /** Ties a function to the current scopes, whoever calls it later. It does not keep them open. */
  abstract bind<Args extends unknown[], R>(fn: (...args: Args) => R): (...args: Args) => R;

  /** Keeps the current scopes, and shutdown, waiting for `work`. A rejection is logged. */
  abstract waitUntil(work: PromiseLike<unknown>): void;

  /** Destroys a prototype that you looked up, and the prototypes that were injected into it. */
  abstract destroy(bean: unknown): Promise<void>;

  /** Waits for running work, then destroys every bean. Rejects if anything failed on the way. */
  abstract close(): Promise<void>;

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
