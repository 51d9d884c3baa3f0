import { BeanwireError } from 'beanwire';
import { RETIREMENT, type SessionLease, type SessionTerms } from '../store.js';
import { MOVE, RELEASE, REMOVE, RENEW, SAVE } from './scripts.js';
import type { Turns } from './turns.js';

/** What a lease needs of its store. */
export interface LeaseHost {
  readonly leaseTime: number;
  readonly turns: Turns;
  /** Runs a script about the session `id`, with more keys and arguments than each of them has. */
  run(script: string, id: string, keys: string[], args: string[]): Promise<unknown>;
}

/** Holds one session in Redis, and keeps renewing the hold until it is handed back. */
export class RedisLease implements SessionLease {
  private newId: string | undefined;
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

  async save(state: string): Promise<void> {
    const { id, newId } = this;
    const ttl = String(this.terms.ttl);
    if (newId !== undefined) {
      const keys = [`retired:${id}`, `record:${newId}`];
      return this.write(MOVE, keys, [ttl, state, newId, String(RETIREMENT)]);
    }
    if (state !== this.state) return this.write(SAVE, [], [ttl, state]);
    // A request that changed nothing loses nothing with its lease.
    await this.end(SAVE, [], [ttl]);
  }

  async release(): Promise<void> {
    await this.end(RELEASE, [], []);
  }

  remove(): Promise<void> {
    return this.write(REMOVE, [], []);
  }

  private async write(script: string, keys: string[], args: string[]): Promise<void> {
    if (await this.end(script, keys, args)) return;
    throw new BeanwireError(
      'SESSION_LEASE_LOST',
      `The lease on a session was not renewed for ${this.host.leaseTime} ms, so another request may have changed it. Nothing was written.`,
    );
  }

  /** False if the lease was lost. */
  private async end(script: string, keys: string[], args: string[]): Promise<boolean> {
    const { host, id } = this;
    clearInterval(this.renewal);
    try {
      return (await host.run(script, id, keys, [this.token, ...args])) === 1;
    } finally {
      host.turns.pass(id);
    }
  }
}
