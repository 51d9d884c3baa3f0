import { closeFailed } from '../errors/runtime-errors.js';
import { Container } from '../model/container.js';
import type { Log } from '../model/log.js';
import type { Bean, Plan } from '../model/plan.js';
import {
  RUNTIME,
  type BeanHandle,
  type Frame,
  type OpenScope,
  type Runtime,
  type WorkSource,
} from '../model/runtime.js';
import type { ScopeName, ScopeRef } from '../model/scope.js';
import { boot, isStall, type Listener } from './boot.js';
import { ContainerView } from './container-view.js';
import { Engine } from './engine.js';
import { makePreparer, type Preparer } from './preparer.js';
import { Shutdown } from './shutdown.js';

/** The runtime's face to adapters and services, and its life from boot to shutdown. */
export class PlanRuntime implements Runtime {
  readonly containers: readonly Container[];
  readonly #engine: Engine;
  readonly #started: Listener[] = [];
  readonly #closing: Listener[] = [];
  readonly #closed: ((error: AggregateError | undefined) => void)[] = [];
  readonly #sources: WorkSource[] = [];
  #shutdown: Promise<AggregateError | undefined> | undefined;

  constructor(
    readonly plan: Plan,
    readonly log: Log,
    shutdownTimeout: number,
    openable: (scope: ScopeRef) => ScopeName,
  ) {
    const engine = (this.#engine = new Engine(plan, log, shutdownTimeout));
    const host = { engine, openable, close: () => this.close() };
    this.containers = plan.containers.map((part) => new ContainerView(host, part));
    // A container is disposable, and a factory that returns it must not have it closed from within.
    for (const container of this.containers) engine.managed?.add(container);
    for (const builder of engine.builders.filter(({ fed }) => fed)) {
      const { definition, container } = builder.bean;
      if (definition.token === Container) builder.feed(engine.root, this.containers[container]);
      if (definition.token === RUNTIME) builder.feed(engine.root, this);
    }
  }

  get shutdownTimeout(): number {
    return this.#engine.shutdownTimeout;
  }

  set shutdownTimeout(timeout: number) {
    this.#engine.shutdownTimeout = timeout;
  }

  get closing(): boolean {
    return this.#shutdown !== undefined;
  }

  /** Builds the eager beans. If that fails, what was finished is destroyed first. */
  async start(): Promise<void> {
    const engine = this.#engine;
    try {
      await boot(engine, this.#started);
    } catch (error) {
      if (!engine.booted) this.#closing.length = 0;
      // The construction that will never finish holds the root.
      if (isStall(error)) engine.root.ignoreHolds();
      await this.#shutDown(); // Its failures are logged; the boot's is the one to throw.
      throw error;
    }
  }

  handle<T>(bean: Bean): BeanHandle<T> {
    return this.#engine.builderOf(bean) as BeanHandle as BeanHandle<T>;
  }

  preparer(beans: readonly Bean[]): Preparer | undefined {
    return makePreparer(this.#engine, this.plan.toPrepare(beans));
  }

  openScope(name: ScopeName, parent?: Frame): OpenScope {
    return this.#engine.openScope(name, parent);
  }

  within<R>(frame: Frame | undefined, work: () => R): R {
    return this.#engine.within(frame, work);
  }

  enter<R>(scope: OpenScope, work: () => R): R {
    return this.#engine.enter(scope, work);
  }

  current(name: ScopeName): Frame | undefined {
    return this.#engine.carrier.find(name);
  }

  wrapRequests(wrapper: <R>(work: () => R) => R): void {
    this.#engine.wrapRequests(wrapper);
  }

  onStarted(name: string, call: () => unknown): void {
    this.#started.push({ name, call });
  }

  onClosing(name: string, call: () => unknown): void {
    this.#closing.push({ name, call });
  }

  addWorkSource(source: WorkSource): void {
    this.#sources.push(source);
  }

  onClosed(listener: (error: AggregateError | undefined) => void): void {
    this.#closed.push(listener);
  }

  async close(): Promise<void> {
    const first = !this.closing;
    const error = await this.#shutDown();
    if (first && error) throw error;
  }

  #shutDown(): Promise<AggregateError | undefined> {
    const engine = this.#engine;
    // Deferred, so that `closing` is true for the first listener; and outside the caller's scopes.
    return (this.#shutdown ??= engine.carrier.within(undefined, () =>
      Promise.resolve().then(async () => {
        const failures = await new Shutdown(engine).run(this.#closing, this.#sources);
        const error = failures.length > 0 ? closeFailed(failures) : undefined;
        for (const listener of this.#closed) listener(error);
        return error;
      }),
    ));
  }
}
