import { BeanwireError } from 'beanwire';
import { checkOptions, DURATION, type OptionRule } from 'beanwire/extension';
import type { FastifyServerOptions } from 'fastify';
import type { ServerOptions as PlainServerOptions } from 'node:http';
import type { ServerOptions } from 'node:https';
import { constants } from 'node:os';
import { UPLOADS_OPTION, type UploadOptions } from './files/upload-limits.js';
import { OPENAPI_OPTION, type OpenApiOptions } from './openapi/options.js';
import { FLAG, listOf } from './option-rules.js';
import { SSE_OPTION, type SseOptions } from './sse/options.js';
import { WEBSOCKET_OPTION, type WebSocketOptions } from './websocket/limits.js';
import { checkSessionOptions, type SessionOptions } from './session/options.js';

// Each plugin has its own types of instance and options, and all of them must fit.
type Plugin = (instance: never, options: never, done: never) => unknown;

/** A Fastify plugin, or a plugin and its options. */
export type PluginEntry = Plugin | readonly [plugin: Plugin, options?: object];

/** Options of `HttpModule`. A mount may set only `prefix`, `controllerScope` and `plugins`. */
export interface HttpOptions {
  /** Put before the path of every route of this container. */
  prefix?: string;
  /** The scope of controllers that declare none. Not for `forRootAsync`: the planner needs it. */
  controllerScope?: 'singleton' | 'request';
  /** Registered in order, before the routes. A mount's plugins cover only that mount. */
  plugins?: readonly PluginEntry[];
  /** Fastify's server options, such as `bodyLimit`, `trustProxy` and `https`. */
  fastify?: Omit<FastifyServerOptions, 'logger' | 'loggerInstance'> & {
    http?: PlainServerOptions;
    https?: ServerOptions;
  };
  /** Where sessions are kept, for how long, and under which cookie. */
  session?: SessionOptions;
  /** Other origins, such as `https://app.example.com`, whose pages may change a session or open a socket. */
  allowedOrigins?: readonly string[];
  /** The limits of multipart uploads. `@UploadLimits` replaces them for a route. */
  uploads?: UploadOptions;
  /** Serves an OpenAPI document of every route at `/openapi.json`, and a page at `/docs`. */
  openapi?: boolean | OpenApiOptions;
  /** Logs a line as each request arrives, and one as it is answered. Default `false`. */
  logRequests?: boolean;
  /** The limits of each WebSocket connection. */
  websocket?: WebSocketOptions;
  /** Heartbeats and the patience for slow readers, in event streams. */
  sse?: SseOptions;
  /** How long shutdown waits for running requests, and for each destroy hook, in ms. Default 10,000. */
  shutdownTimeout?: number;
  /** The signals that close a listening app and end the process. Default SIGTERM and SIGINT. */
  shutdownSignals?: readonly NodeJS.Signals[];
}

const isCatchable = (name: unknown): boolean =>
  Object.hasOwn(constants.signals, String(name)) && name !== 'SIGKILL' && name !== 'SIGSTOP';

function isOrigin(text: unknown): boolean {
  if (typeof text !== 'string' || text.includes('*') || !URL.canParse(text)) return false;
  // Not `origin`, which is "null" for the schemes of browser extensions and mobile apps.
  const { protocol, host } = new URL(text);
  return host !== '' && text === `${protocol}//${host}`;
}

const FOR_ANY_CONTAINER: Record<string, OptionRule> = {
  prefix: ['a path', (value) => typeof value === 'string'],
  controllerScope: [
    '"singleton" or "request"',
    (value) => value === 'singleton' || value === 'request',
  ],
  plugins: [
    'a list of Fastify plugins, each alone or as [plugin, options]',
    listOf((entry) => typeof [entry].flat()[0] === 'function'),
  ],
};

const SERVER_WIDE: Record<string, OptionRule> = {
  fastify: [
    "Fastify's server options without a logger, which is an option of createApp",
    (value) =>
      typeof value === 'object' && !!value && !('logger' in value || 'loggerInstance' in value),
  ],
  session: ['an object', (value) => typeof value === 'object' && value !== null],
  allowedOrigins: [
    'a list of origins as browsers send them, such as "https://app.example.com", with no path',
    listOf(isOrigin),
  ],
  uploads: UPLOADS_OPTION,
  openapi: OPENAPI_OPTION,
  logRequests: FLAG,
  websocket: WEBSOCKET_OPTION,
  sse: SSE_OPTION,
  shutdownTimeout: DURATION,
  shutdownSignals: ['a list of signals that can be caught, such as "SIGTERM"', listOf(isCatchable)],
};

/** Throws `INVALID_OPTIONS`. `mount` is the path of the mount that gave them, if one did. */
export function checkHttpOptions(options: HttpOptions, mount: string | undefined): void {
  checkOptions('HttpModule', options, { ...FOR_ANY_CONTAINER, ...SERVER_WIDE });
  if (options.session) checkSessionOptions(options.session);
  if (mount === undefined) return;
  const misplaced = Object.keys(SERVER_WIDE).filter(
    (key) => Reflect.get(options, key) !== undefined,
  );
  if (misplaced.length === 0) return;
  throw new BeanwireError(
    'INVALID_OPTIONS',
    `The mount at ${mount} sets options that hold for the whole server: ${misplaced.join(', ')}.\n` +
      "Fix: move them to the root module's HttpModule.",
  );
}
