import type { Bean } from '../model/plan.js';
import type { Builder } from './builder.js';
import type { Scope } from './scope.js';

export type Parts = Map<object, unknown>;

/** The making of one instance, or of all the members of a field cycle. */
export class Construction {
  finished = false;
  /** What its constructor or factory was called with. Sure to be set only if its scope restores. */
  args: readonly unknown[] | undefined = undefined;
  /** Set once the constructor or factory has returned and the fields are in place. */
  instance: unknown = undefined;
  /** Instances that are in no scope's slots: the prototypes built ahead for it, and its cycle's members. */
  parts: Parts | undefined = undefined;
  /** Set when it first has to wait. */
  settled: Promise<void> | undefined = undefined;
  /** The constructions that it awaits, or that its hooks do. */
  awaited: Set<Construction> | undefined = undefined;
  /** What it is doing, for the message about a stalled boot. */
  step: (() => string) | undefined = undefined;
  /** How many constructions are beneath it on the call stack. */
  depth: number;
  /** The bean being worked on. Only in a field cycle does it change. */
  current: Bean;

  constructor(
    readonly builder: Builder,
    readonly scope: Scope,
    /** The construction whose code or points asked for it. */
    public parent: Construction | undefined,
    /** The bean that gives it its place in the destroy order. */
    readonly anchor: Bean,
    /** Whether its caller can wait for it. */
    readonly mayWait: boolean,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.current = builder.bean;
  }

  keep(key: object, instance: unknown): void {
    (this.parts ??= new Map()).set(key, instance);
  }

  /** The beans from this one to `caller`, if this one cannot finish before `caller` does. */
  pathTo(caller: Construction | undefined): Bean[] | undefined {
    const callers: Construction[] = [];
    for (let next = caller; next && !next.finished; next = next.parent) callers.push(next);
    if (callers.length === 0) return undefined;
    const waiters = new Map<Construction, Construction | undefined>([[this, undefined]]);
    for (const construction of waiters.keys()) {
      const index = callers.indexOf(construction);
      if (index >= 0) {
        const path = callers.slice(0, index + 1);
        for (let next = waiters.get(construction); next; next = waiters.get(next)) path.push(next);
        return path.toReversed().map(({ builder }) => builder.bean);
      }
      for (const next of construction.awaited ?? []) {
        if (!next.finished && !waiters.has(next)) waiters.set(next, construction);
      }
    }
    return undefined;
  }

  /** The step at the far end of what it waits for. */
  describeWait(): string {
    const chain = new Set<Construction>([this]);
    for (const { awaited } of chain) {
      const next = [...(awaited ?? [])].find(({ finished }) => !finished);
      if (next) chain.add(next);
    }
    const { step, builder } = [...chain].at(-1)!;
    return step?.() ?? builder.bean.definition.title;
  }
}
