import type { BeanwireError } from 'beanwire';
import type { Bean, Log, Runtime } from 'beanwire/extension';
import { storedBeans } from '../check-stored-beans.js';
import { newId } from '../cookie.js';
import { orUnavailable, sessionUnavailable } from '../errors.js';
import type { Found, Keeper, KeeperHost, OpenSession } from '../open-session.js';
import type { SessionStore, SessionTerms } from '../store.js';
import { Snapshot } from './snapshot.js';
import { StoredSession, type StoredHost } from './stored-session.js';

/** Gives each request its own copy of a session, from a store outside the process. */
export class StoreKeeper implements Keeper, StoredHost {
  readonly remote = true;
  readonly log: Log;
  private readonly beans: readonly Bean[];

  constructor(
    readonly host: KeeperHost,
    private readonly terms: SessionTerms,
    private readonly store: SessionStore,
    private readonly runtime: Runtime,
  ) {
    this.log = runtime.log;
    this.beans = storedBeans(runtime.plan);
  }

  async find(id: string): Promise<Found> {
    let lease;
    try {
      lease = await this.store.acquire(id, this.terms);
    } catch (error) {
      throw sessionUnavailable(error);
    }
    if (typeof lease !== 'object') return lease;
    try {
      return new StoredSession(this, id, this.read(id, lease.state), lease);
    } catch (error) {
      // The record stays as it is. The visitor gets another id, or tries a process that is newer.
      await orUnavailable(() => lease.release());
      if ((error as BeanwireError).code === 'SESSION_CORRUPT') return undefined;
      throw sessionUnavailable(error);
    }
  }

  start(): OpenSession {
    const id = newId();
    return new StoredSession(this, id, this.read(id, undefined), this.store.create(id, this.terms));
  }

  async has(id: string): Promise<boolean> {
    return this.store.has(id);
  }

  async invalidate(id: string): Promise<void> {
    const session = await this.find(id);
    if (typeof session !== 'object') return;
    try {
      await session.invalidate();
    } finally {
      session.leave();
    }
  }

  async sweep(): Promise<void> {
    while (!this.runtime.closing) {
      const expired = await this.store.takeExpired();
      if (expired.length === 0) return;
      await Promise.allSettled(expired.map(({ id, state }) => this.destroy(id, state)));
    }
  }

  private async destroy(id: string, record: string): Promise<void> {
    this.host.gone(id);
    const session = new StoredSession(this, id, this.read(id, record), undefined);
    await session.finish();
    await new Promise<void>((resolve) => session.scope.onEnd(resolve));
  }

  /** Logs what it throws. */
  private read(id: string, record: string | undefined): Snapshot {
    try {
      return new Snapshot(this.runtime, this.beans, record);
    } catch (error) {
      const { code, message } = error as BeanwireError;
      // Enough of the id to find the record, and too little to use it.
      this.log.error({ code, session: id.slice(0, 8) }, message);
      throw error;
    }
  }
}
