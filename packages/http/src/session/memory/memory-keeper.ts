import type { OpenScope } from 'beanwire/extension';
import { newId } from '../cookie.js';
import type { Found, Keeper, KeeperHost, OpenSession } from '../open-session.js';
import type { SessionTerms } from '../store.js';
import { MemoryStore, type Entry } from './memory-store.js';

/** Keeps each session's scope open from its first request to its end. */
export class MemoryKeeper implements Keeper {
  readonly remote = false;
  private readonly store: MemoryStore<LiveSession>;

  constructor(
    private readonly host: KeeperHost,
    private readonly terms: SessionTerms,
    maxSessions: number,
  ) {
    this.store = new MemoryStore(maxSessions, (session) => session.end());
  }

  find(id: string): Found {
    const lease = this.store.acquire(id);
    if (typeof lease !== 'object') return lease;
    lease.state!.scope.hold();
    return lease.state;
  }

  start(): OpenSession {
    const lease = this.store.create(newId(), this.terms);
    const session = new LiveSession(this.host, lease);
    // Saved at once, because the next request may come while this one is still streaming.
    lease.leases++;
    lease.save(session);
    session.scope.hold();
    return session;
  }

  has(id: string): boolean {
    return this.store.has(id);
  }

  sweep(): void {
    for (const { state } of this.store.takeExpired()) state.end();
  }
}

/** Shared by all the requests of one session. */
class LiveSession implements OpenSession {
  ended = false;
  readonly unsaved = false;
  readonly scope: OpenScope;

  constructor(
    private readonly host: KeeperHost,
    private readonly lease: Entry<LiveSession>,
  ) {
    this.scope = host.openScope(this);
  }

  get id(): string {
    return this.lease.id;
  }

  regenerate(): void {
    const { id } = this;
    this.lease.rename(newId());
    this.host.gone(id);
  }

  invalidate(): void {
    this.lease.remove();
    this.end();
  }

  end(): void {
    this.ended = true;
    this.host.gone(this.id);
    this.scope.close();
  }

  save(): undefined {}

  leave(): void {
    this.lease.save(this);
    this.scope.release();
  }
}
