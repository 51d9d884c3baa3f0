import type { OpenScope } from 'beanwire/extension';

/** A session while requests are using it. */
export interface OpenSession {
  readonly id: string;
  readonly scope: OpenScope;
  /** Whether its id leads nowhere any more. */
  readonly ended: boolean;
  /** Whether it has changes to hand to a store. */
  readonly unsaved: boolean;
  regenerate(): void;
  invalidate(): void | Promise<void>;
  /** Hands it back to its store. `undefined` if there is nothing to wait for. */
  save(): Promise<void> | undefined;
  /** Called once for each `find` or `start` that gave it. */
  leave(): void;
}

export type Found = OpenSession | 'retired' | undefined;

/** Turns what a store holds into open sessions. */
export interface Keeper {
  /** Whether `find` gives a promise. */
  readonly remote: boolean;
  find(id: string): Found | Promise<Found>;
  start(): OpenSession;
  has(id: string): boolean | Promise<boolean>;
  /** Ends the sessions that have expired. */
  sweep(): void | Promise<void>;
}

/** What a keeper needs of the server. */
export interface KeeperHost {
  /** Opens the scope of `session`, with its `Session` bean. */
  openScope(session: OpenSession): OpenScope;
  /** Says that `id` has ended, or was replaced. */
  gone(id: string): void;
}
