import type { AsyncResource } from 'node:async_hooks';
import { destroyTimedOut, type Failure } from '../errors/runtime-errors.js';
import type { Bean } from '../model/plan.js';
import type { Frame, OpenScope } from '../model/runtime.js';
import { isContextual, type ScopeName } from '../model/scope.js';
import type { Builder } from './builder.js';
import type { Construction } from './construction.js';
import { callHook, describeDisposal, type DestroyHook, type Disposal } from './disposal.js';
import type { Engine } from './engine.js';
import { isThenable, withTimeout } from './timeout.js';

/** Holds the instances of one scope, and destroys them when it ends. */
export class Scope implements OpenScope {
  readonly scope: Scope = this;
  id: string | undefined = undefined;
  restore: OpenScope['restore'] = undefined;
  /** By each builder's slot. */
  instances: unknown[];
  /** Constructions that are waiting for a promise, so that concurrent callers share them. */
  suspended: Map<Builder, Construction> | undefined = undefined;
  /** The destroy hooks that failed. */
  failures: Failure[] | undefined = undefined;
  /** What `wrapRequests` set up around it, for the code that comes back into it later. */
  surroundings: AsyncResource | undefined = undefined;
  /** Its neighbours in `OpenScopes`. */
  older: Scope | undefined = undefined;
  newer: Scope | undefined = undefined;

  /** `closing` waits for running work, and `paused` for work that a destroy hook began. */
  private state: 'open' | 'closing' | 'destroying' | 'paused' | 'ended' = 'open';
  private holds = 0;
  private detached = false;
  /** Emptied from the end. */
  private disposals: Disposal[] | undefined = undefined;
  private highestRank = -1;
  private listeners: (() => void)[] | undefined = undefined;

  constructor(
    readonly name: ScopeName,
    readonly parent: Frame | undefined,
    private readonly engine: Engine,
    slots = 0,
  ) {
    // Made to size, because growing it is slow; and with holes, which mean "not built".
    // oxlint-disable-next-line unicorn/no-new-array
    this.instances = new Array<unknown>(slots);
  }

  get ended(): boolean {
    return this.state === 'ended';
  }

  /** Whether its destroy hooks have begun, and not finished. */
  get ending(): boolean {
    return this.state === 'destroying' || this.state === 'paused';
  }

  get held(): boolean {
    return this.holds > 0;
  }

  get closed(): boolean {
    return this.state !== 'open';
  }

  get owesHooks(): boolean {
    return this.disposals !== undefined;
  }

  hold(): void {
    this.holds++;
  }

  release(): void {
    if (--this.holds === 0) this.endIfWaiting();
  }

  close(): void {
    if (this.state !== 'open') return;
    this.state = 'closing';
    if (this.holds <= 0) this.end();
  }

  detach(): void {
    this.detached = true;
    this.close();
  }

  /** Gives up on the work that holds it, now and later. */
  ignoreHolds(): void {
    this.holds = NEVER_HELD;
    this.endIfWaiting();
  }

  onEnd(listener: () => void): void {
    if (this.ended) listener();
    else (this.listeners ??= []).push(listener);
  }

  whenEnded(): Promise<void> {
    return new Promise((resolve) => this.onEnd(resolve));
  }

  /** Says that something to destroy may come later. */
  expectHooks(): void {
    this.disposals ??= [];
  }

  /** Takes on the duty to call `hooks`, in their order, when it ends. */
  adopt(bean: Bean, anchor: Bean, instance: unknown, hooks: readonly DestroyHook[]): void {
    const disposals = (this.disposals ??= []);
    const inOrder = anchor.rank >= this.highestRank;
    const place = inOrder ? disposals.length : this.engine.destroyOrder.placeOf(anchor, disposals);
    if (inOrder) this.highestRank = anchor.rank;
    for (const hook of hooks) {
      const disposal = { bean, anchor, instance, hook };
      if (place === disposals.length) disposals.push(disposal);
      else disposals.splice(place, 0, disposal);
    }
    // A construction that outlasted the shutdown timeout still made something to destroy.
    if (this.ended) this.destroyRemaining();
  }

  private endIfWaiting(): void {
    if (this.state === 'closing' || this.state === 'paused') this.end();
  }

  private end(): void {
    this.state = 'destroying';
    if (!this.disposals) return this.finish();
    if (this.name === 'prototype') return this.destroyRemaining();
    // Hooks may use the scope's other beans, whichever code happened to end it.
    const frame = isContextual(this.name) ? this : undefined;
    this.engine.within(frame, () => this.destroyRemaining());
  }

  /** Stays synchronous until a hook returns a promise, which most requests never do. */
  private destroyRemaining(): void {
    // A hook may call `waitUntil`, for work that needs the beans which are left.
    while (!this.held && this.disposals?.length) {
      const next = this.disposals.pop()!;
      if (this.detached && next.bean.scope === this.name) continue;
      const waiting = this.destroy(next);
      if (waiting) return void waiting.then(() => this.destroyRemaining());
    }
    if (this.held) this.state = 'paused';
    else if (!this.ended) this.finish();
  }

  private destroy(disposal: Disposal): Promise<unknown> | undefined {
    try {
      this.engine.managed?.delete(disposal.instance as object);
      const result = callHook(disposal);
      if (!isThenable(result)) return undefined;
      const timeout = this.engine.shutdownTimeout;
      const timedOut = (): Error => {
        this.ignoreHolds(); // What it is stuck on may be a construction, which holds this scope.
        return destroyTimedOut(describeDisposal(disposal), timeout);
      };
      return withTimeout(result, timeout, timedOut).catch((error: unknown) =>
        this.fail(disposal, error),
      );
    } catch (error) {
      this.fail(disposal, error);
      return undefined;
    }
  }

  private fail(disposal: Disposal, error: unknown): void {
    const failure = { subject: describeDisposal(disposal), error };
    (this.failures ??= []).push(failure);
    this.engine.report(failure);
  }

  /** A keep-alive socket or a timer may hold this object for long, so it lets go of everything. */
  private finish(): void {
    const { listeners } = this;
    this.state = 'ended';
    this.holds = NEVER_HELD;
    this.instances = NO_INSTANCES;
    this.disposals = this.listeners = this.restore = this.surroundings = undefined;
    this.engine.openScopes.remove(this);
    if (listeners) for (const listener of listeners) listener();
  }
}

/** Far below zero. `-Infinity` would make V8 box the count of every scope. */
const NEVER_HELD = -(2 ** 29);

/** Shared by every ended scope, so nothing may be stored in one. */
const NO_INSTANCES: unknown[] = [];
