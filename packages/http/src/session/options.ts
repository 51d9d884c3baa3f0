import { checkOptions, DURATION, type OptionRule } from 'beanwire/extension';
import { FLAG } from '../option-rules.js';
import type { SessionStore } from './store.js';

/** The `session` option of `HttpModule`. */
export interface SessionOptions {
  /** By default, sessions are in the memory of this process. */
  store?: SessionStore;
  /** How long a session may go unused, in ms. Default 30 minutes. */
  ttl?: number;
  /** How many are kept in memory before the least recently used is ended. Default 100,000. */
  maxSessions?: number;
  /** How long a request waits for its turn with a session in a `store`, in ms. Default 10,000. */
  lockTimeout?: number;
  cookie?: CookieOptions;
}

/** The session cookie, which is always `HttpOnly`. */
export interface CookieOptions {
  /** Default `sid`. */
  name?: string;
  /** Default `/`. */
  path?: string;
  /** By default, only the host that set it gets it. */
  domain?: string;
  /** Default `lax`. */
  sameSite?: 'lax' | 'strict' | 'none';
  /** By default, whenever the request came over HTTPS. */
  secure?: boolean;
  /** How long the browser keeps it after it was set, in ms. By default, until the browser closes. */
  maxAge?: number;
}

const STORE_METHODS = ['create', 'acquire', 'has', 'takeExpired'];

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) > 0;

const matching = (pattern: RegExp) => (value: unknown) =>
  typeof value === 'string' && pattern.test(value);

const SESSION: Record<string, OptionRule | undefined> = {
  store: [
    'a session store, such as redisSessionStore({ client })',
    (value) => STORE_METHODS.every((key) => typeof Reflect.get(Object(value), key) === 'function'),
  ],
  ttl: ['a whole number of ms above 0', isCount],
  maxSessions: ['a whole number above 0', isCount],
  lockTimeout: DURATION,
  cookie: undefined,
};

const COOKIE: Record<string, OptionRule> = {
  name: ['a cookie name, such as "sid"', matching(/^[\w!#$%&'*+.^`|~-]+$/)],
  path: ['a path, such as "/"', matching(/^\/[!-:=-~]*$/)],
  domain: [
    'a domain, such as "example.com"',
    matching(/^(?!.*-(\.|$))\.?[a-z\d][a-z\d-]{0,62}(\.[a-z\d][a-z\d-]{0,62})*$/i),
  ],
  sameSite: ['"lax", "strict" or "none"', matching(/^(lax|strict|none)$/)],
  secure: FLAG,
  maxAge: ['a whole number of ms above 0', isCount],
};

/** Throws `INVALID_OPTIONS`. */
export function checkSessionOptions(options: SessionOptions): void {
  checkOptions('HttpModule.session', options, SESSION);
  if (options.cookie !== undefined)
    checkOptions('HttpModule.session.cookie', options.cookie, COOKIE);
}
