import {
  beanNotReady,
  containerClosed,
  notFed,
  scopeEnded,
  usedWhileBuilding,
} from '../errors/runtime-errors.js';
import type { Bean, Link } from '../model/plan.js';
import type { Frame } from '../model/runtime.js';
import { buildPlain, buildSteps, type Steps } from './build-steps.js';
import type { Builder } from './builder.js';
import { newConstruction, waitingPath, type Construction, type Parts } from './construction.js';
import type { Engine } from './engine.js';
import type { Scope } from './scope.js';

/** Remembers, across an `await` in a hook or a factory, whose construction the code belongs to. */
interface Marker extends Frame {
  construction: Construction | undefined;
}

const MARKER = '(construction)';
/**
 * Prototypes may ask for more of their own kind, as a tree does, but not without end. The limit
 * must be met before the stack runs out, which with hooks it does at about 500.
 */
const MAX_NESTING = 250;

/** Starts constructions, shares those that wait, and refuses those that would wait for themselves. */
export class Assembler {
  /** During the boot: the innermost bean that failed, and how. */
  lastFailure: { bean: Bean; error: unknown } | undefined = undefined;
  private running: Construction | undefined = undefined;
  /** How many markers are in use. With none, a request is spared a look into the carrier. */
  private marked = 0;
  /** Only code that looks beans up can close a cycle that the planner did not see. */
  private marks = false;
  /** Whether any code can await a lookup, which would turn such a cycle into a hang. */
  private looksUp = false;

  constructor(private readonly engine: Engine) {}

  /** Learns of a link of the plan, before anything is built. */
  expect({ access, bean }: Link): void {
    this.looksUp ||= access === 'provider' || !!bean.definition.builtIn?.looksUp;
    this.marks ||= this.looksUp || access !== 'direct';
  }

  /**
   * Builds an instance that `scope` lacks, without waiting. `holder` will keep it in a point. A
   * prototype in a deep chain comes with the `parts` that were built for it.
   *
   * V8 inlines only so much code, so this, `check` and `runPlain` leave their rare cases to others.
   */
  now(builder: Builder, scope: Scope, holder: Construction | undefined, parts?: Parts): unknown {
    const underway = this.check(builder, scope);
    if (underway) return this.unfinished(builder, underway, holder);
    if (builder.plain && this.engine.booted) return this.runPlain(builder, scope, holder);
    return this.runAtOnce(builder, scope, holder, parts);
  }

  private runAtOnce(
    builder: Builder,
    scope: Scope,
    holder: Construction | undefined,
    parts: Parts | undefined,
  ): unknown {
    if (!builder.isPrototype && builder.slot in scope.instances) return undefined;
    const { source, async } = builder.bean.definition.blueprint;
    if (source.kind === 'fed') throw notFed(builder.bean);
    if (async) throw beanNotReady(builder.bean);
    const construction = this.begin(builder, scope, holder, false, parts);
    if (construction.finished)
      return builder.isPrototype ? construction.instance : builder.peek(scope);
    // It returned a promise that it had not declared. It goes on, to be found or destroyed later.
    const subject = `Creating ${builder.bean.definition.title}`;
    construction.settled!.catch((error: unknown) => this.engine.report({ subject, error }));
    throw beanNotReady(builder.bean);
  }

  /** Begins or finds the construction of an instance. `undefined` if `scope` already has it. */
  soon(builder: Builder, scope: Scope, holder: Construction | undefined): Construction | undefined {
    if (!builder.isPrototype && builder.slot in scope.instances) return undefined;
    const underway = this.check(builder, scope);
    if (!underway) return this.begin(builder, scope, holder, true);
    const path = waitingPath(underway, this.caller());
    if (path) throw usedWhileBuilding([...path, builder.bean]);
    return underway;
  }

  /** `soon`, for the boot. It goes in rank order, so a plain bean of eager ones cannot come to wait. */
  atBoot(builder: Builder): Construction | undefined {
    const { root } = this.engine;
    if (!builder.plain || builder.depth > 0 || builder.underway > 0)
      return this.soon(builder, root, undefined);
    if (root.ended) throw containerClosed();
    if (!(builder.slot in root.instances)) this.runPlain(builder, root, undefined);
    return undefined;
  }

  /** Waits for a construction that `soon` gave unfinished. */
  join(construction: Construction): Promise<void> {
    const caller = this.caller();
    if (caller) (caller.awaited ??= new Set()).add(construction);
    return construction.settled!;
  }

  /** The construction that the running code is part of. */
  caller(): Construction | undefined {
    if (this.running || this.marked === 0) return this.running;
    return (this.engine.carrier.find(MARKER) as Marker | undefined)?.construction;
  }

  /** Throws if nothing may be built, and gives the construction that is already at it, if any. */
  private check(builder: Builder, scope: Scope): Construction | undefined {
    if (scope.ended) throw this.tooLate(builder, scope);
    return builder.leader.underway === 0 ? undefined : this.findUnderway(builder, scope);
  }

  private tooLate({ bean }: Builder, scope: Scope): Error {
    return scope === this.engine.root ? containerClosed() : scopeEnded(scope.name, bean);
  }

  private findUnderway(builder: Builder, scope: Scope): Construction | undefined {
    const { leader } = builder;
    if (builder.isPrototype && (this.running?.depth ?? 0) < MAX_NESTING) return undefined;
    for (let next = this.running; next; next = next.parent) {
      if (
        next.builder.leader === leader &&
        (next.scope === scope || builder.isPrototype) &&
        !next.finished
      )
        return next;
    }
    return scope.suspended?.get(leader);
  }

  /** A bean's hooks may reach it again through a proxy. No point ever keeps an unfinished one. */
  private unfinished(
    builder: Builder,
    underway: Construction,
    holder: Construction | undefined,
  ): unknown {
    const path = waitingPath(underway, this.caller());
    if (!path) throw beanNotReady(builder.bean);
    const instance = builder.bean.cycle ? underway.parts?.get(builder) : underway.instance;
    if (holder || instance === undefined || builder.isPrototype)
      throw usedWhileBuilding([...path, builder.bean]);
    return instance;
  }

  private open(
    builder: Builder,
    scope: Scope,
    holder: Construction | undefined,
    mayWait: boolean,
  ): Construction {
    const anchor = holder && builder.isPrototype ? holder.anchor : builder.bean;
    const construction = newConstruction(builder, scope, this.caller(), anchor, mayWait);
    builder.leader.underway++;
    return construction;
  }

  private conclude(construction: Construction): void {
    construction.finished = true;
    construction.parent = construction.awaited = undefined;
    construction.builder.leader.underway--;
  }

  /** The path that most request beans take: it spares them the generator that waiting needs. */
  private runPlain(builder: Builder, scope: Scope, holder: Construction | undefined): unknown {
    const { running, engine } = this;
    const construction = (this.running = this.open(builder, scope, holder, false));
    try {
      return scope === engine.root ? this.outsideScopes(construction) : buildPlain(construction);
    } finally {
      this.running = running;
      this.conclude(construction);
    }
  }

  /** Apart, because a function that holds a closure allocates for it at every call. */
  private outsideScopes(construction: Construction): unknown {
    return this.engine.carrier.within(undefined, () => buildPlain(construction));
  }

  private begin(
    builder: Builder,
    scope: Scope,
    holder: Construction | undefined,
    mayWait: boolean,
    parts?: Parts,
  ): Construction {
    const { carrier, root } = this.engine;
    const construction = this.open(builder, scope, holder, mayWait);
    construction.parts = parts;
    // What lives for ever must not be tied to the request that happened to need it first.
    const parent = scope === root ? undefined : carrier.innermost();
    const waits = this.looksUp && mayWait ? mayReturnPromise : isAsync;
    const marker: Marker | undefined =
      this.marks && (waits(builder.bean) || builder.bean.cycle?.some(waits))
        ? { name: MARKER, parent, scope: undefined, construction }
        : undefined;
    if (marker) this.marked++;
    try {
      carrier.within(marker ?? parent, () =>
        this.drive(construction, buildSteps(construction), marker),
      );
    } finally {
      if (!construction.settled) this.unmark(marker);
    }
    return construction;
  }

  private unmark(marker: Marker | undefined): void {
    if (!marker) return;
    marker.construction = undefined;
    this.marked--;
  }

  /** Runs the steps synchronously for as long as none yields a promise. */
  private drive(construction: Construction, steps: Steps, marker: Marker | undefined): void {
    const first = this.advance(construction, steps, undefined);
    if (first.done) return;
    const { builder, scope } = construction;
    if (!builder.isPrototype) (scope.suspended ??= new Map()).set(builder.leader, construction);
    scope.hold();
    construction.settled = this.resume(construction, steps, first).finally(() => {
      this.unmark(marker);
      // After its callers have taken the instance, for this may end the scope.
      void construction.settled!.then(ignore, ignore).then(() => scope.release());
    });
  }

  private async resume(
    construction: Construction,
    steps: Steps,
    first: IteratorResult<unknown>,
  ): Promise<void> {
    try {
      for (let step = first; !step.done;) {
        let value: unknown;
        try {
          value = await step.value;
        } catch (error) {
          this.fail(construction, error);
        }
        construction.depth = 0;
        step = this.advance(construction, steps, value);
      }
    } finally {
      construction.scope.suspended?.delete(construction.builder.leader);
    }
  }

  private advance(
    construction: Construction,
    steps: Steps,
    value: unknown,
  ): IteratorResult<unknown> {
    const { running } = this;
    this.running = construction;
    try {
      const step = steps.next(value);
      if (step.done) this.conclude(construction);
      return step;
    } catch (error) {
      return this.fail(construction, error);
    } finally {
      this.running = running;
    }
  }

  private fail(construction: Construction, error: unknown): never {
    this.conclude(construction);
    if (!this.engine.booted && (!this.lastFailure || this.lastFailure.error !== error)) {
      this.lastFailure = { bean: construction.current, error };
    }
    throw error;
  }
}

function isAsync(bean: Bean): boolean {
  return bean.definition.blueprint.async;
}

/** A hook or a factory can return a promise without saying so. */
function mayReturnPromise({ definition: { blueprint } }: Bean): boolean {
  return blueprint.source.kind === 'factory' || blueprint.behaviour.init.length > 0;
}

function ignore(): void {}
