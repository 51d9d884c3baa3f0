import { containerClosed, scopeNotActive } from '../errors/runtime-errors.js';
import type { Bean } from '../model/plan.js';
import type { BeanHandle } from '../model/runtime.js';
import { isPermanent } from '../model/scope.js';
import { isObject, type Class } from '../model/token.js';
import { makeProxy } from './bean-proxy.js';
import { isInert } from './build-steps.js';
import { compileBuild, type Build } from './compile-build.js';
import { DEEP } from './dependencies-first.js';
import type { Engine } from './engine.js';
import type { Scope } from './scope.js';
import { wovenClass } from './weave-aspects.js';
import { isDependency, wire, type Wiring } from './wiring.js';

/** Finds or builds the instances of one bean. */
export class Builder implements BeanHandle {
  readonly permanent: boolean;
  readonly isPrototype: boolean;
  /** Its value is put into its scope from outside. */
  readonly fed: boolean;
  /** The class to instantiate, with its aspects woven in. */
  type: Class | undefined = undefined;
  /** The builder that stands for its field cycle, whose members are built together. */
  leader: Builder = this;
  /** Building it is only constructor calls, so it can never come to wait. */
  plain = false;
  /** Its code can come back into the container: it reaches a proxy, a provider or a built-in. */
  reenters = true;
  /** A plain prototype that does not re-enter, so it can close no cycle and needs no watching. */
  simple = false;
  /** Nothing was declared about its end, so it has one only if an instance is disposable. */
  bare = false;
  /** The longest chain of beans that may have to be built with it. */
  depth = 0;
  /** How many of its instances are being built now, in any scope. */
  underway = 0;
  private wired: Wiring | undefined = undefined;
  private compiled: Build | undefined = undefined;
  private sharedProxy: object | undefined = undefined;

  constructor(
    readonly bean: Bean,
    /** Its place in a scope's `instances`. */
    readonly slot: number,
    readonly engine: Engine,
  ) {
    this.permanent = isPermanent(bean.scope);
    this.isPrototype = bean.scope === 'prototype';
    this.fed = bean.definition.blueprint.source.kind === 'fed';
  }

  /** Runs once every builder exists, in rank order. */
  connect(): void {
    const { bean, engine } = this;
    const { source, behaviour, destroy } = bean.definition.blueprint;
    if (bean.cycle) this.leader = engine.builderOf(bean.cycle[0]!);
    if (source.kind === 'class') this.type = wovenClass(this, source.type);
    this.plain = source.kind === 'class' && behaviour.init.length === 0 && !bean.cycle;
    let reenters = !!bean.definition.builtIn;
    for (let index = 0; index < bean.links.length; index++) {
      const link = bean.links[index]!;
      const target = engine.builderOf(link.bean);
      engine.assembler.expect(link);
      reenters ||= link.access !== 'direct' || target.reenters;
      if (!link.bean.eager && isDependency(bean, link)) this.mayHaveToBuild(target);
    }
    this.reenters = reenters;
    this.plain &&= this.depth <= DEEP;
    this.simple = this.isPrototype && this.plain && !reenters;
    this.bare = source.kind === 'class' && destroy === undefined && isInert(behaviour);
    // An eager singleton is wired as it is built, unless a target must learn now of a proxy to it.
    if (!bean.eager || (reenters && !bean.positional)) this.wired = wire(this);
  }

  private mayHaveToBuild(target: Builder): void {
    if (target.fed) return;
    this.plain &&= target.plain;
    this.depth = Math.max(this.depth, target.depth + 1);
  }

  get wiring(): Wiring {
    return (this.wired ??= wire(this));
  }

  /** For a plain bean. It is compiled at first use, which many beans never come to. */
  get build(): Build {
    return (this.compiled ??= compileBuild(this));
  }

  get(): unknown {
    return this.isPrototype ? this.makeForCaller() : this.getIn(this.currentScope());
  }

  /** Apart, so that `get` is small enough for V8 to inline into a proxy's call. */
  private makeForCaller(): unknown {
    const scope = this.engine.callerScope();
    try {
      return this.handOver(this.getIn(scope), scope);
    } catch (error) {
      scope.close();
      throw error;
    }
  }

  /** For a prototype, a new instance that ends with `scope`. */
  getIn(scope: Scope): unknown {
    const instance = this.isPrototype ? undefined : scope.instances[this.slot];
    return instance === undefined ? this.engine.assembler.now(this, scope, undefined) : instance;
  }

  async resolve(): Promise<unknown> {
    if (!this.isPrototype) return this.resolveIn(this.currentScope());
    const scope = this.engine.callerScope();
    try {
      return this.handOver(await this.resolveIn(scope), scope);
    } catch (error) {
      scope.close();
      throw error;
    }
  }

  async resolveIn(scope: Scope): Promise<unknown> {
    const { assembler } = this.engine;
    const construction = assembler.soon(this, scope, undefined);
    if (construction && !construction.finished) await assembler.join(construction);
    return this.isPrototype ? construction!.instance : this.getIn(scope);
  }

  peek(scope: Scope): unknown {
    return scope.instances[this.slot];
  }

  feed(scope: Scope, value: unknown): void {
    // A test may have overridden it.
    if (this.fed && !scope.ended) scope.instances[this.slot] = value;
  }

  store(scope: Scope, instance: unknown): void {
    if (!this.isPrototype && !scope.ended) scope.instances[this.slot] = instance;
    // Its work is done, and what is dropped this young costs the garbage collector nothing.
    if (this.permanent) this.wired = undefined;
  }

  currentScope(): Scope {
    const { root, carrier } = this.engine;
    if (this.permanent) return root;
    const frame = carrier.find(this.bean.scope);
    if (!frame) throw root.ended ? containerClosed() : scopeNotActive(this.bean);
    return (frame.scope ?? frame.open!()) as Scope;
  }

  get hasProxy(): boolean {
    return this.sharedProxy !== undefined;
  }

  /** The one proxy that stands for whichever instance is current. */
  proxy(): object {
    return (this.sharedProxy ??= makeProxy(this.bean, () => this.get(), { lasting: true }));
  }

  private handOver(instance: unknown, scope: Scope): unknown {
    if (scope.owesHooks && (isObject(instance) || typeof instance === 'function')) {
      this.engine.callerOwned.set(instance, scope);
    }
    return instance;
  }
}
