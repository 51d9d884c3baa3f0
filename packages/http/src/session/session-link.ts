import type { Frame } from 'beanwire/extension';
import { sessionEnded } from './errors.js';
import type { Keeper, KeeperHost, OpenSession } from './open-session.js';
import { ThrowawaySession } from './throwaway-session.js';

/** What a link needs of the server. */
export interface LinkHost extends KeeperHost {
  readonly keeper: Keeper;
  /** Calls `listener` when `id` has ended or was replaced. Gives the function that stops that. */
  watch(id: string, listener: () => void): () => void;
}

/**
 * Ties a connection to the session that its upgrade request had. The tie ends at `regenerate()`
 * too: a socket that was opened with a planted id must not come to be signed in.
 */
export class SessionLink {
  ended = false;
  /** For a connection that came with no session, and cannot be given a cookie any more. */
  private own: OpenSession | undefined = undefined;
  private listener: (() => void) | undefined;
  private readonly unwatch: (() => void) | undefined;

  constructor(
    private readonly host: LinkHost,
    private readonly id: string | undefined,
    /** The `Set-Cookie` header for the 101 response, if a guard started or moved the session. */
    readonly cookie: string | undefined,
  ) {
    this.unwatch = id === undefined ? undefined : host.watch(id, () => this.end());
  }

  /** Calls `listener` once the session has ended, or now if it has. */
  onEnd(listener: () => void): void {
    if (this.ended) listener();
    else this.listener = listener;
  }

  /**
   * Takes the session, calls `work` with the frame to open its scope under, and settles once the
   * session is saved. Rejects with `SESSION_ENDED`, without calling `work`, if it has ended.
   */
  async run<R>(parent: Frame | undefined, work: (frame: Frame) => R): Promise<Awaited<R>> {
    if (this.ended) throw sessionEnded();
    if (this.id === undefined) return await this.runAlone(parent, work);
    const session = await this.host.keeper.find(this.id);
    if (typeof session !== 'object') {
      this.end();
      throw sessionEnded();
    }
    try {
      try {
        return await work({ name: 'session', parent, scope: session.scope });
      } finally {
        await session.save();
      }
    } finally {
      session.leave();
    }
  }

  /** Call it when the connection has closed, and its last `run` has settled. */
  close(): void {
    this.ended = true;
    this.listener = undefined;
    this.unwatch?.();
    this.own?.leave();
    this.own = undefined;
  }

  private async runAlone<R>(
    parent: Frame | undefined,
    work: (frame: Frame) => R,
  ): Promise<Awaited<R>> {
    const open = () => {
      if (this.ended) throw sessionEnded();
      return (this.own ??= new ThrowawaySession(this.host)).scope;
    };
    try {
      return await work({ name: 'session', parent, scope: this.own?.scope, open });
    } finally {
      if (this.own?.ended) this.end();
    }
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    this.listener?.();
  }
}
