import { BeanwireError, type Container, type LoggerOption, type ModuleRef } from 'beanwire';
import { checkOptions, startRuntime, type Runtime } from 'beanwire/extension';
import type { FastifyInstance } from 'fastify';
import type { Server as HttpServer } from 'node:http';
import { planApp, type Mounts, type PlannedApp } from './plan/plan-app.js';
import { buildServer } from './server/build-server.js';
import { holdRequestsUntilReady } from './server/hold-requests.js';
import { listen, type ListenOptions } from './server/listen.js';
import type { Server } from './server/server.js';
import { closeOnSignals } from './server/signals.js';

/** Options of `createApp`. Everything else is set with `HttpModule`. */
export interface AppOptions {
  /** By default, the comma-separated names in `BEANWIRE_PROFILES`. */
  profiles?: readonly string[];
  /** `false` for silence, pino's options, or a logger with pino's methods. */
  logger?: LoggerOption;
  /** Modules by the path that each is served under, in a container of its own. */
  mounts?: Mounts;
}

/** A booted application. */
export interface App extends AsyncDisposable {
  /** The root module's container. */
  readonly container: Container;
  readonly fastify: FastifyInstance;
  /** Starts to serve, and gives the URL. If it cannot, it closes the app and rejects. */
  listen(options?: ListenOptions | number | string): Promise<string>;
  /** The Node server, ready for supertest. */
  getHttpServer(): HttpServer;
  /** Stops accepting, waits for running requests, then destroys every bean. */
  close(): Promise<void>;
}

/** Checks the wiring and the routes of a module, builds its singletons, and sets up its server. */
export async function createApp(root: ModuleRef, options: AppOptions = {}): Promise<App> {
  checkOptions('createApp', options, { profiles: undefined, logger: undefined, mounts: undefined });
  const { profiles, mounts, logger } = options;
  const planned = planApp(root, { profiles, mounts });
  return startApp(planned, await startRuntime(planned.plan, { logger }));
}

/** Sets up the server of a running plan. If that fails, the runtime is closed. */
export async function startApp(planned: PlannedApp, runtime: Runtime): Promise<App> {
  return new HttpApp(await orClose(runtime, buildServer(planned, runtime)));
}

class HttpApp implements App {
  readonly container: Container;
  readonly fastify: FastifyInstance;
  readonly #server: Server;
  #started = false;

  constructor(server: Server) {
    this.#server = server;
    this.container = server.runtime.containers[0]!;
    this.fastify = server.fastify;
  }

  async listen(where: ListenOptions | number | string = {}): Promise<string> {
    const { runtime, fastify, options } = this.#server;
    if (runtime.closing) throw new BeanwireError('CONTAINER_CLOSED', 'A closed app cannot listen.');
    if (fastify.server.listening)
      throw new BeanwireError('LISTEN_FAILED', 'The app is already listening.');
    this.#started = true;
    const url = await orClose(
      runtime,
      listen(fastify, typeof where === 'object' ? where : { port: where }),
    );
    if (!runtime.closing) closeOnSignals(runtime, options.shutdownSignals ?? ['SIGTERM', 'SIGINT']);
    return url;
  }

  getHttpServer(): HttpServer {
    // Not sooner, because a ready Fastify takes no more hooks or routes.
    if (!this.#started) holdRequestsUntilReady(this.fastify);
    this.#started = true;
    return this.fastify.server;
  }

  close(): Promise<void> {
    return this.#server.runtime.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

async function orClose<T>(runtime: Runtime, starting: Promise<T>): Promise<T> {
  try {
    return await starting;
  } catch (error) {
    await runtime.close().catch(() => {}); // Its failures are logged; this one is the cause.
    throw error;
  }
}
