// The runtime as an adapter or a service sees it. `run/` implements these.
import type { Container } from './container.js';
import type { Log } from './log.js';
import type { Bean, Plan } from './plan.js';
import type { ScopeName } from './scope.js';
import { token, type NamedToken } from './token.js';

/** One link in the chain of current scopes. The nearest link of a name is the one in force. */
export interface Frame {
  readonly name: ScopeName;
  readonly parent: Frame | undefined;
  /** May stay `undefined` until a bean of the scope is used. `open` is then asked for it. */
  readonly scope: OpenScope | undefined;
  open?(): OpenScope;
}

/** The instances of one request, session, connection or the like. */
export interface OpenScope extends Frame {
  /** Names it in logs. For a request scope, the request's id. */
  id: string | undefined;
  readonly ended: boolean;
  /**
   * Sees each new bean, with the arguments that it was made from, before its `@PostConstruct`
   * hooks. They are skipped if it returns true.
   */
  restore: ((bean: Bean, instance: unknown, args: readonly unknown[]) => boolean) | undefined;
  /** Keeps it from ending until the matching `release`. */
  hold(): void;
  release(): void;
  /** Ends it once nothing holds it: its beans are destroyed, and it is emptied. */
  close(): void;
  /** As `close`, but without the destroy hooks of its own beans, which live on elsewhere. */
  detach(): void;
  /** Calls `listener` once it has ended, or now if it has. */
  onEnd(listener: () => void): void;
}

/** Direct access to one bean, with no lookup by token. */
export interface BeanHandle<T = unknown> {
  /** Its instance in the current scopes. */
  get(): T;
  /** The same, awaited. */
  resolve(): Promise<T>;
  /** Its instance in `scope`; for a prototype, a new one that ends with `scope`. */
  getIn(scope: OpenScope): T;
  /** The same, awaited. */
  resolveIn(scope: OpenScope): Promise<T>;
  /** Its instance in `scope`, if one has been built. */
  peek(scope: OpenScope): T | undefined;
  /** Gives a built-in bean its value in `scope`. */
  feed(scope: OpenScope, value: T): void;
}

/** Something that starts work from outside, such as a server, and must stop before beans end. */
export interface WorkSource {
  /** Takes no more work, and settles when what runs has finished. `deadline` aborts at the timeout. */
  stop(deadline: AbortSignal): Promise<void>;
  /** Names the work that is still running. */
  running(): string[];
}

/** Follows one plan: builds, holds and destroys its beans. */
export interface Runtime {
  readonly plan: Plan;
  /** One for each of `plan.containers`. Closing any closes all. */
  readonly containers: readonly Container[];
  readonly log: Log;
  /** How long shutdown waits for running work, and for each destroy hook, in ms. */
  shutdownTimeout: number;
  /** Whether shutdown has begun. */
  readonly closing: boolean;

  handle<T = unknown>(bean: Bean): BeanHandle<T>;
  /**
   * Makes the step that builds the async beans which code in `beans` can reach, in the scopes that
   * are current when it is called. `undefined` if there are none.
   */
  preparer(beans: readonly Bean[]): (() => Promise<void>) | undefined;

  openScope(name: ScopeName, parent?: Frame): OpenScope;
  /** Calls `work` with `frame` and its parents current. `undefined` leaves every scope. */
  within<R>(frame: Frame | undefined, work: () => R): R;
  /** As `within`, for the start of a scope's work: a request also passes through `wrapRequests`. */
  enter<R>(scope: OpenScope, work: () => R): R;
  /** The nearest current frame of this name. */
  current(name: ScopeName): Frame | undefined;
  /** Puts `wrapper` around the start of each request scope. It must call `work` at once. */
  wrapRequests(wrapper: <R>(work: () => R) => R): void;

  /** Awaited at the end of the boot, which fails if it does. */
  onStarted(name: string, listener: () => unknown): void;
  /** Awaited as shutdown begins, while everything still works. */
  onClosing(name: string, listener: () => unknown): void;
  addWorkSource(source: WorkSource): void;
  /** Called last of all, with the error that `close` rejects with, if any. */
  onClosed(listener: (error: AggregateError | undefined) => void): void;
  close(): Promise<void>;
}

/** Injects the `Runtime`. Every module sees it. */
export const RUNTIME: NamedToken<Runtime> = token('RUNTIME');
