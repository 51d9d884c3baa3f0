import { startApp, type PlannedApp } from '#http';
import { BeanwireError, Container, type ScopeHandle, type Token } from 'beanwire';
import type { Runtime } from 'beanwire/extension';
import type { App } from 'beanwire/http';

type LookupOptions = Parameters<Container['get']>[1];
type ScopeRef = Parameters<Container['openScope']>[0];

/** A running container with a test's overrides in place, which can also be served over HTTP. */
export class TestingModule extends Container {
  readonly profiles: readonly string[];
  readonly #container: Container;
  readonly #planned: PlannedApp;
  readonly #runtime: Runtime;
  #app: Promise<App> | undefined;

  constructor(planned: PlannedApp, runtime: Runtime) {
    super();
    this.profiles = runtime.plan.profiles;
    this.#container = runtime.containers[0]!;
    this.#planned = planned;
    this.#runtime = runtime;
  }

  /**
   * Serves these same beans, ready for `supertest(app.getHttpServer())`. Each call gives the same
   * app, and closing either closes both.
   */
  async createApp(): Promise<App> {
    if (this.#runtime.closing)
      throw new BeanwireError('CONTAINER_CLOSED', 'The testing module has been closed.');
    return (this.#app ??= startApp(this.#planned, this.#runtime));
  }

  get<T>(token: Token<T>, options?: LookupOptions): T {
    return this.#container.get(token, options);
  }

  getAll<T>(token: Token<T>): T[] {
    return this.#container.getAll(token);
  }

  resolve<T>(token: Token<T>, options?: LookupOptions): Promise<T> {
    return this.#container.resolve(token, options);
  }

  runInScope<R>(scope: ScopeRef, work: () => R): Promise<Awaited<R>> {
    return this.#container.runInScope(scope, work);
  }

  openScope(scope: ScopeRef): ScopeHandle {
    return this.#container.openScope(scope);
  }

  bind<Args extends unknown[], R>(fn: (...args: Args) => R): (...args: Args) => R {
    return this.#container.bind(fn);
  }

  waitUntil(work: PromiseLike<unknown>): void {
    this.#container.waitUntil(work);
  }

  destroy(bean: unknown): Promise<void> {
    return this.#container.destroy(bean);
  }

  close(): Promise<void> {
    return this.#container.close();
  }
}
