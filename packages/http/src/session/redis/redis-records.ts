import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SessionLease, SessionTerms } from '../store.js';
import { Batcher } from './batcher.js';
import { Connection } from './connection.js';
import { RedisLease, type LeaseHost } from './redis-lease.js';
import type { RedisSessionStoreOptions } from './redis-session-store.js';
import { ACQUIRE, DUE, GRACE, HAS, INSERT, RELEASE, TAKE, type Script } from './scripts.js';
import { Turns, waitedTooLong } from './turns.js';

/** The longest pause between two tries for a lease, in ms. */
const LONGEST_PAUSE = 25;
const SWEEP_BATCH = 100;

type Answer = ['leased', string] | ['retired' | 'unknown' | 'busy'];

/** The sessions under one prefix of one Redis. */
export class RedisRecords implements LeaseHost {
  readonly leaseTime: number;
  readonly turns = new Turns();
  private readonly prefix: string;
  private readonly connection: Connection;
  private readonly batcher: Batcher;

  constructor(options: RedisSessionStoreOptions) {
    const { client, prefix = 'beanwire:session:', leaseTime = 5000, timeout = 1000 } = options;
    this.leaseTime = leaseTime;
    // `sendCommand` does not apply the client's own prefix.
    this.prefix = `${client.options?.keyPrefix?.toString() ?? ''}${prefix}`;
    this.connection = new Connection(client, timeout);
    this.batcher = new Batcher(this.connection);
  }

  async insert(id: string, state: string, { ttl }: SessionTerms): Promise<void> {
    await this.run(INSERT, id, ['deadlines'], [id, String(ttl + GRACE), state]);
  }

  async acquire(id: string, terms: SessionTerms): Promise<SessionLease | 'retired' | undefined> {
    const deadline = performance.now() + terms.lockTimeout;
    const turn = this.turns.take(id, terms.lockTimeout);
    if (turn) await turn;
    const token = randomUUID();
    let lease: SessionLease | undefined;
    try {
      for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
        const answer = await this.tryLease(id, token);
        if (answer[0] === 'leased')
          return (lease = new RedisLease(this, id, token, answer[1], terms));
        if (answer[0] !== 'busy') return answer[0] === 'retired' ? 'retired' : undefined;
        if (performance.now() >= deadline) throw waitedTooLong(terms.lockTimeout);
        await sleep(pause);
      }
    } finally {
      if (!lease) this.turns.pass(id);
    }
  }

  async has(id: string): Promise<boolean> {
    return (await this.run(HAS, id, [], [])) === 1;
  }

  async takeExpired(): Promise<{ id: string; state: string }[]> {
    for (;;) {
      const due = (await this.connection.run(
        DUE,
        [`${this.prefix}deadlines`],
        [String(SWEEP_BATCH)],
      )) as string[];
      const results = await Promise.allSettled(
        due.map((id) => this.run(TAKE, id, ['deadlines'], [id])),
      );
      const taken = results.flatMap((result, index) =>
        result.status === 'fulfilled' && typeof result.value === 'string'
          ? [{ id: due[index]!, state: result.value }]
          : [],
      );
      // A failure must not lose the records that were taken beside it.
      if (taken.length > 0) return taken;
      for (const result of results) if (result.status === 'rejected') throw result.reason;
      if (due.length < SWEEP_BATCH) return [];
    }
  }

  run(script: Script, id: string, keys: string[], args: string[]): Promise<unknown> {
    return this.batcher.run(script, this.keys(id, keys), args, (error) =>
      this.turns.failWaiting(id, error),
    );
  }

  private tryLease(id: string, token: string): Promise<Answer> {
    const keys = this.keys(id, [`retired:${id}`, `turn:${id}`]);
    return this.batcher.run(ACQUIRE, keys, [token, String(this.leaseTime)], (error, pending) => {
      this.turns.failWaiting(id, error);
      // It may get the lease yet, with nobody waiting for it. If this fails too, that lapses.
      if (pending) this.connection.send(RELEASE, keys, [token]).catch(() => {});
    }) as Promise<Answer>;
  }

  private keys(id: string, more: string[]): string[] {
    return [`record:${id}`, `lease:${id}`, ...more].map((key) => this.prefix + key);
  }
}
