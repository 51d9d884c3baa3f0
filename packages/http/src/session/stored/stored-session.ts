import type { Log, OpenScope } from 'beanwire/extension';
import { newId } from '../cookie.js';
import { orUnavailable, sessionUnavailable, writeLost } from '../errors.js';
import type { KeeperHost, OpenSession } from '../open-session.js';
import type { SessionLease } from '../store.js';
import type { Snapshot } from './snapshot.js';

/** What a stored session needs of its keeper. */
export interface StoredHost {
  readonly host: KeeperHost;
  readonly log: Log;
  /** Takes a turn of its own to end the session `id`. */
  invalidate(id: string): Promise<void>;
}

/** One request's copy of a session that lives in a store. */
export class StoredSession implements OpenSession {
  readonly scope: OpenScope;
  ended = false;
  /** Whether the store has the session, so that its beans must outlive this copy. */
  private livesOn: boolean;
  private saved = false;
  private storedId: string;
  /** The call that hands the lease back, and whether it has settled. */
  private returning: Promise<void> | undefined = undefined;
  private returned = false;

  /** With no `lease`, it is a session that the store has given up. */
  constructor(
    private readonly keeper: StoredHost,
    public id: string,
    private readonly snapshot: Snapshot,
    private lease: SessionLease | undefined,
  ) {
    this.storedId = id;
    this.ended = !lease;
    this.livesOn = lease?.state !== undefined;
    this.scope = keeper.host.openScope(this);
    this.scope.restore = (bean, instance, args) => snapshot.restore(bean, instance, args);
    this.scope.hold();
  }

  get unsaved(): boolean {
    return this.lease !== undefined;
  }

  private get pending(): Promise<void> | undefined {
    return this.returned ? undefined : this.returning;
  }

  regenerate(): void {
    this.lease!.rename((this.id = newId()));
  }

  async invalidate(): Promise<void> {
    if (this.ended) return this.pending;
    if (!this.lease) {
      // A stream or a late task may sign out too.
      await this.returning?.catch(() => {});
      await this.keeper.invalidate(this.storedId);
      this.ended = true;
      return;
    }
    this.ended = true;
    await (this.returning = this.remove(this.takeLease()));
  }

  save(): Promise<void> | undefined {
    return this.lease ? (this.returning = this.write(this.takeLease())) : this.pending;
  }

  leave(): void {
    void this.finish();
  }

  /** Never rejects. */
  async finish(): Promise<void> {
    const { scope, snapshot } = this;
    const { log } = this.keeper;
    // Still unsaved only if no response was sent, as when the client has left.
    const saving = this.save();
    if (saving)
      await saving.catch((err: unknown) => log.error({ err }, 'A session was not saved.'));
    if (this.livesOn) {
      for (const { definition } of this.saved && !this.ended ? snapshot.changed(scope) : []) {
        const { code, message } = writeLost(`${definition.title} was changed`);
        log.warn({ code }, message);
      }
      scope.detach();
    } else {
      await snapshot.restoreAll(scope);
      scope.close();
    }
    scope.release();
  }

  private takeLease(): SessionLease {
    const lease = this.lease!;
    this.lease = undefined;
    return lease;
  }

  private async write(lease: SessionLease): Promise<void> {
    let record: string | undefined;
    try {
      record = this.snapshot.write(this.scope);
      await lease.save(record);
    } catch (error) {
      if (record !== undefined) throw sessionUnavailable(error);
      await orUnavailable(() => lease.release()).catch(() => {}); // It lapses by itself.
      throw error;
    } finally {
      this.returned = true;
    }
    this.livesOn = this.saved = true;
    if (this.id !== this.storedId) this.keeper.host.gone(this.storedId);
    this.storedId = this.id;
  }

  private async remove(lease: SessionLease): Promise<void> {
    await orUnavailable(() => lease.remove()).finally(() => (this.returned = true));
    this.livesOn = false;
    this.keeper.host.gone(this.storedId);
  }
}
