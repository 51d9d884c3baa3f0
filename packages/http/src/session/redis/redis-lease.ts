import { BeanwireError } from 'beanwire';
import { RETIREMENT, type SessionLease, type SessionTerms } from '../store.js';
import { GRACE, MOVE, RELEASE, REMOVE, RENEW, SAVE, TOUCH, type Script } from './scripts.js';
import type { Turns } from './turns.js';

/** What a lease needs of its store. */
export interface LeaseHost {
  readonly leaseTime: number;
  readonly turns: Turns;
  /** Runs a script about the session `id`, with `keys` after those of its record and lease. */
  run(script: Script, id: string, keys: string[], args: string[]): Promise<unknown>;
}

/** Holds one session in Redis, and keeps renewing the hold until it is handed back. */
export class RedisLease implements SessionLease {
  private newId: string | undefined = undefined;
  private readonly renewal: NodeJS.Timeout;

  constructor(
    private readonly host: LeaseHost,
    private readonly id: string,
    private readonly token: string,
    readonly state: string,
    private readonly terms: SessionTerms,
  ) {
    // If renewing fails for long enough, the save finds the lease lost, and says so.
    const renew = (): void =>
      void host.run(RENEW, id, [], [token, String(host.leaseTime)]).catch(() => {});
    this.renewal = setInterval(renew, host.leaseTime / 6).unref();
  }

  rename(id: string): void {
    this.newId = id;
  }

  save(state: string): Promise<void> {
    const { id, newId } = this;
    const lifetime = String(this.terms.ttl + GRACE);
    if (newId !== undefined) {
      const keys = ['deadlines', `retired:${id}`, `record:${newId}`];
      return this.end(MOVE, keys, [lifetime, state, id, newId, String(RETIREMENT)], 'writes');
    }
    if (state === this.state) return this.end(TOUCH, [], [lifetime], 'reads');
    return this.end(SAVE, [], [lifetime, state], 'writes');
  }

  release(): Promise<void> {
    return this.end(RELEASE, [], [], 'reads');
  }

  remove(): Promise<void> {
    return this.end(REMOVE, ['deadlines'], [this.id], 'writes');
  }

  /** A request that only reads loses nothing with its lease. */
  private end(
    script: Script,
    keys: string[],
    args: string[],
    kind: 'reads' | 'writes',
  ): Promise<void> {
    const { host, id } = this;
    clearInterval(this.renewal);
    return host.run(script, id, keys, [this.token, ...args]).then(
      (held) => {
        host.turns.pass(id);
        if (held !== 1 && kind === 'writes') throw leaseLost(host.leaseTime);
      },
      (error: unknown) => {
        host.turns.pass(id);
        throw error;
      },
    );
  }
}

function leaseLost(leaseTime: number): BeanwireError {
  return new BeanwireError(
    'SESSION_LEASE_LOST',
    `The lease on a session was not renewed for ${leaseTime} ms, so another request may have changed it. Nothing was written.`,
  );
}
