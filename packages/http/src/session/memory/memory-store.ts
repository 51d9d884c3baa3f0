import { RETIREMENT, type SessionLease, type SessionStore, type SessionTerms } from '../store.js';

/** Keeps sessions as they are, so any number of requests may have one at once. */
export class MemoryStore<State> implements SessionStore<State> {
  readonly entries = new Map<string, Entry<State>>();
  /** When each retirement ends, soonest first. */
  private readonly retired = new Map<string, number>();
  /** The ends of a list in order of use. A `Map` is slow to give its first key after many deletes. */
  private oldest: Entry<State> | undefined = undefined;
  private newest: Entry<State> | undefined = undefined;

  constructor(
    private readonly maxSessions: number,
    private readonly evicted: (state: State) => void,
  ) {}

  create(id: string, { ttl }: SessionTerms): Entry<State> {
    return new Entry(this, id, ttl);
  }

  acquire(id: string): Entry<State> | 'retired' | undefined {
    const entry = this.entries.get(id);
    if (!entry) return (this.retired.get(id) ?? 0) > Date.now() ? 'retired' : undefined;
    if (entry.expired) return undefined;
    entry.leases++;
    this.touch(entry);
    return entry;
  }

  has(id: string): boolean {
    return this.entries.get(id)?.expired === false;
  }

  takeExpired(): { id: string; state: State }[] {
    const now = Date.now();
    for (const [id, until] of this.retired) {
      if (until > now) break;
      this.retired.delete(id);
    }
    const taken: Entry<State>[] = [];
    for (let entry = this.oldest; entry && entry.deadline <= now; entry = entry.newer) {
      if (entry.expired) taken.push(entry);
    }
    for (const entry of taken) this.delete(entry);
    return taken.map(({ id, state }) => ({ id, state: state! }));
  }

  add(entry: Entry<State>): void {
    this.entries.set(entry.id, entry);
    this.touch(entry);
    if (this.entries.size <= this.maxSessions) return;
    const oldest = this.oldest!;
    this.delete(oldest);
    this.evicted(oldest.state!);
  }

  move(entry: Entry<State>, id: string): void {
    this.entries.delete(entry.id);
    this.entries.set(id, entry);
    this.retired.set(entry.id, Date.now() + RETIREMENT);
  }

  delete(entry: Entry<State>): void {
    this.entries.delete(entry.id);
    this.unlink(entry);
  }

  touch(entry: Entry<State>): void {
    entry.deadline = Date.now() + entry.ttl;
    if (this.newest === entry) return;
    this.unlink(entry);
    entry.older = this.newest;
    if (this.newest) this.newest.newer = entry;
    this.newest = entry;
    this.oldest ??= entry;
  }

  private unlink(entry: Entry<State>): void {
    const { older, newer } = entry;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    if (this.oldest === entry) this.oldest = newer;
    if (this.newest === entry) this.newest = older;
    entry.older = entry.newer = undefined;
  }
}

/** One session, and also the lease of every request that has it. */
export class Entry<State> implements SessionLease<State> {
  state: State | undefined = undefined;
  leases = 1;
  deadline = Infinity;
  older: Entry<State> | undefined = undefined;
  newer: Entry<State> | undefined = undefined;

  constructor(
    private readonly store: MemoryStore<State>,
    public id: string,
    readonly ttl: number,
  ) {}

  get expired(): boolean {
    return this.leases === 0 && this.deadline <= Date.now();
  }

  private get stored(): boolean {
    return this.store.entries.get(this.id) === this;
  }

  rename(id: string): void {
    if (this.stored) this.store.move(this, id);
    this.id = id;
  }

  save(state: State): void {
    const isNew = this.state === undefined;
    this.state = state;
    this.leases--;
    if (isNew) this.store.add(this);
    else if (this.stored) this.store.touch(this);
  }

  release(): void {
    this.leases--;
  }

  remove(): void {
    if (this.stored) this.store.delete(this);
  }
}
