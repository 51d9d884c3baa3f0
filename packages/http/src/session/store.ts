type Awaitable<T> = T | Promise<T>;

/** The `session` options that a store must honour, in ms. */
export interface SessionTerms {
  /** How long a session may go unused. */
  readonly ttl: number;
  /** How long `acquire` may wait for its turn. */
  readonly lockTimeout: number;
}

/**
 * Where sessions are between requests. A store outside the process keeps each as a text, and lends
 * it to one request at a time. If a method fails, the request is answered with 503.
 */
export interface SessionStore<State = string> {
  /** Begins a session, which nobody can acquire until its lease has saved it. */
  create(id: string, terms: SessionTerms): SessionLease<State>;
  /** Gives `'retired'` for 30 s after a rename, and `undefined` for an unknown or expired id. */
  acquire(id: string, terms: SessionTerms): Awaitable<SessionLease<State> | 'retired' | undefined>;
  /** Whether a session has this id. Asking does not count as use. */
  has(id: string): Awaitable<boolean>;
  /** Removes some of the expired sessions that are not leased. Each goes to one caller only. */
  takeExpired(): Awaitable<{ id: string; state: State }[]>;
}

/** One request's turn with a session. It ends with one call of `save`, `release` or `remove`. */
export interface SessionLease<State = string> {
  /** What was last saved. `undefined` for a new session. */
  readonly state: State | undefined;
  /** Moves the session to `id` and retires its old one, at the latest when it is saved. */
  rename(id: string): void;
  /** Stores `state`, and restarts the idle time. Fails, with no write, if the lease was lost. */
  save(state: State): Awaitable<void>;
  /** Leaves the session as it was. */
  release(): Awaitable<void>;
  /** Deletes the session. Fails if the lease was lost. */
  remove(): Awaitable<void>;
}

/** How long an id that was replaced stays retired, in ms. */
export const RETIREMENT = 30_000;
