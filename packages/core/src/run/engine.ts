import { AsyncResource } from 'node:async_hooks';
import { containerClosed, describeFailure, type Failure } from '../errors/runtime-errors.js';
import type { Log } from '../model/log.js';
import type { Bean, Plan } from '../model/plan.js';
import type { Frame } from '../model/runtime.js';
import { isPermanent, type ScopeName } from '../model/scope.js';
import { isObject } from '../model/token.js';
import { Assembler } from './assembler.js';
import { Builder } from './builder.js';
import { Carrier, findFrame } from './carrier.js';
import { DestroyOrder } from './destroy-order.js';
import { OpenScopes } from './open-scopes.js';
import { Scope } from './scope.js';

/** The state that the parts of one runtime share. */
export class Engine {
  readonly carrier = new Carrier();
  readonly openScopes = new OpenScopes();
  /** Holds singletons and application beans. */
  readonly root: Scope;
  readonly assembler: Assembler;
  readonly destroyOrder: DestroyOrder;
  /** By rank. */
  readonly builders: readonly Builder[];
  /** Instances that a bean already answers for, in case a factory returns one. */
  readonly managed: WeakSet<object> | undefined;
  /** What must be destroyed with each prototype that its caller owns. */
  readonly callerOwned = new WeakMap<object, Scope>();
  /** Set once shutdown has begun. */
  failures: Failure[] | undefined = undefined;
  booted = false;
  /** How many beans each scope has. */
  private readonly slots = new Map<ScopeName, number>();
  /** Its entry for requests, which are spared the search. */
  private readonly requestSlots: number | undefined;
  private wrapRequest: (<R>(work: () => R) => R) | undefined = undefined;

  constructor(
    readonly plan: Plan,
    readonly log: Log,
    public shutdownTimeout: number,
  ) {
    this.assembler = new Assembler(this);
    this.destroyOrder = new DestroyOrder(plan);
    this.managed = managedValues(plan);
    const { slots } = this;
    this.builders = plan.beans.map((bean) => {
      const home = isPermanent(bean.scope) ? 'singleton' : bean.scope;
      const slot = slots.get(home) ?? 0;
      slots.set(home, slot + 1);
      return new Builder(bean, slot, this);
    });
    this.requestSlots = slots.get('request');
    this.root = new Scope('singleton', undefined, this, slots.get('singleton'));
    this.builders.forEach((builder) => builder.connect());
  }

  builderOf(bean: Bean): Builder {
    return this.builders[bean.rank]!;
  }

  openScope(name: ScopeName, parent: Frame | undefined): Scope {
    if (this.root.ended) throw containerClosed();
    const scope = new Scope(
      name,
      parent,
      this,
      name === 'request' ? this.requestSlots : this.slots.get(name),
    );
    this.openScopes.add(scope);
    return scope;
  }

  /** A scope that only collects what a prototype's caller must destroy. Nothing retains it. */
  callerScope(): Scope {
    if (this.root.ended) throw containerClosed();
    return new Scope('prototype', undefined, this);
  }

  /** Starts work in a scope. A request passes through `wrapRequests` the first time. */
  enter<R>(frame: Frame, work: () => R): R {
    const wrap = this.wrapRequest;
    return wrap ? this.enterWrapped(frame, wrap, work) : this.carrier.enter(frame, work);
  }

  /** Apart, so that other requests do not allocate for its closures. */
  private enterWrapped<R>(frame: Frame, wrap: (work: () => R) => R, work: () => R): R {
    const scope = frame.scope as Scope;
    if (frame.name !== 'request' || scope.surroundings) return this.within(frame, work);
    return this.carrier.within(frame, () =>
      wrap(() => {
        if (!scope.ended) scope.surroundings = new AsyncResource('beanwire.request');
        return work();
      }),
    );
  }

  /** Comes back into `frame` from other code, and into what was wrapped around its request. */
  within<R>(frame: Frame | undefined, work: () => R): R {
    const request = this.wrapRequest && (findFrame(frame, 'request')?.scope as Scope | undefined);
    return request?.surroundings
      ? request.surroundings.runInAsyncScope(() => this.carrier.within(frame, work))
      : this.carrier.within(frame, work);
  }

  wrapRequests(wrapper: <R>(work: () => R) => R): void {
    const inner = this.wrapRequest;
    this.wrapRequest = inner ? (work) => wrapper(() => inner(work)) : wrapper;
  }

  /** Logs a failure that has no caller to go to. During shutdown, `close` also rejects with it. */
  report(failure: Failure): void {
    this.failures?.push(failure);
    this.log.error({ err: failure.error }, describeFailure(failure));
  }
}

/** Without a factory, nothing can return another bean's instance, and nothing need be tracked. */
function managedValues({ beans }: Plan): WeakSet<object> | undefined {
  const isFactory = ({ definition: { blueprint, builtIn } }: Bean): boolean =>
    blueprint.source.kind === 'factory' && !builtIn;
  if (!beans.some(isFactory)) return undefined;
  const sources = beans.map(({ definition }) => definition.blueprint.source);
  return new WeakSet(
    sources.flatMap((source) =>
      source.kind === 'value' && isObject(source.value) ? [source.value] : [],
    ),
  );
}
