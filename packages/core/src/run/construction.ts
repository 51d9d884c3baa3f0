import type { Bean } from '../model/plan.js';
import type { Builder } from './builder.js';
import type { Scope } from './scope.js';

export type Parts = Map<object, unknown>;

/** The making of one instance, or of all the members of a field cycle. */
export interface Construction {
  readonly builder: Builder;
  readonly scope: Scope;
  /** The construction whose code or points asked for it. */
  parent: Construction | undefined;
  /** The bean that gives it its place in the destroy order. */
  readonly anchor: Bean;
  /** Whether its caller can wait for it. */
  readonly mayWait: boolean;
  /** How many constructions are beneath it on the call stack. */
  depth: number;
  /** The bean being worked on. Only in a field cycle does it change. */
  current: Bean;
  finished: boolean;
  /** What its constructor or factory was called with. Sure to be set only if its scope restores. */
  args: readonly unknown[] | undefined;
  /** Set once the constructor or factory has returned and the fields are in place. */
  instance: unknown;
  /** Instances that are in no scope's slots: the prototypes built ahead for it, and its cycle's members. */
  parts: Parts | undefined;
  /** Set when it first has to wait. */
  settled: Promise<void> | undefined;
  /** The constructions that it awaits, or that its hooks do. */
  awaited: Set<Construction> | undefined;
  /** What it is doing, for the message about a stalled boot. */
  step: (() => string) | undefined;
}

/** A literal, which V8 makes in one step. A class's fields are added one by one. */
export function newConstruction(
  builder: Builder,
  scope: Scope,
  parent: Construction | undefined,
  anchor: Bean,
  mayWait: boolean,
): Construction {
  return {
    builder,
    scope,
    parent,
    anchor,
    mayWait,
    depth: parent ? parent.depth + 1 : 0,
    current: builder.bean,
    finished: false,
    args: undefined,
    instance: undefined,
    parts: undefined,
    settled: undefined,
    awaited: undefined,
    step: undefined,
  };
}

export function keepPart(construction: Construction, key: object, instance: unknown): void {
  (construction.parts ??= new Map()).set(key, instance);
}

/** The beans from `start` to `caller`, if `start` cannot finish before `caller` does. */
export function waitingPath(
  start: Construction,
  caller: Construction | undefined,
): Bean[] | undefined {
  const callers: Construction[] = [];
  for (let next = caller; next && !next.finished; next = next.parent) callers.push(next);
  if (callers.length === 0) return undefined;
  const waiters = new Map<Construction, Construction | undefined>([[start, undefined]]);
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

/** The step at the far end of what `start` waits for. */
export function describeWait(start: Construction): string {
  const chain = new Set<Construction>([start]);
  for (const { awaited } of chain) {
    const next = [...(awaited ?? [])].find(({ finished }) => !finished);
    if (next) chain.add(next);
  }
  const { step, builder } = [...chain].at(-1)!;
  return step?.() ?? builder.bean.definition.title;
}
