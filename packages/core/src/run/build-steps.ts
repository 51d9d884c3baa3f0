import { types } from 'node:util';
import { notAnObject, notFed, unsetField } from '../errors/runtime-errors.js';
import type { Behaviour, MemberKey } from '../model/behaviour.js';
import type { Source } from '../model/definition.js';
import { classOf, isObject } from '../model/token.js';
import { isProxy } from './bean-proxy.js';
import type { Builder } from './builder.js';
import { keepPart, type Construction } from './construction.js';
import { dependenciesFirst } from './dependencies-first.js';
import { describeHook, fallbackHooks } from './disposal.js';
import { isThenable } from './timeout.js';
import { weaveInstance } from './weave-aspects.js';

/** Yields each promise that it must wait for, and is resumed with the result. */
export type Steps<Result = void> = Generator<PromiseLike<unknown>, Result, unknown>;

type Members = Record<MemberKey, unknown>;

/** Builds a class that has no `@PostConstruct` hook, and needs nothing that could wait. */
export function buildPlain(construction: Construction): unknown {
  const { builder, scope } = construction;
  // Compiling does not pay for what is built once, and `restore` must be shown the arguments.
  const instance =
    builder.permanent || scope.restore
      ? buildUncompiled(construction)
      : builder.build(construction);
  builder.store(scope, instance);
  return instance;
}

function buildUncompiled(construction: Construction): unknown {
  const { builder } = construction;
  const ready = builder.permanent && readyArguments(builder);
  const instance: unknown = Reflect.construct(
    builder.type!,
    ready || argumentsFor(construction, builder),
  );
  if (ready) adopt(construction, builder, instance, builder.bean.definition.blueprint.behaviour);
  else finishPlain(construction, builder, instance);
  return instance;
}

/**
 * Its arguments, if its points are all parameters that hold singletons which exist by now. Most of
 * a boot is such beans, and they are spared their wiring.
 */
function readyArguments({ bean, engine }: Builder): unknown[] | undefined {
  if (!bean.positional) return undefined;
  const args = bean.links.map((link) =>
    link.bean.eager ? engine.builderOf(link.bean).peek(engine.root) : undefined,
  );
  return args.includes(undefined) ? undefined : args;
}

/** All that follows a plain bean's constructor. */
export function finishPlain(holder: Construction, builder: Builder, instance: unknown): void {
  setFields(holder, builder, instance);
  if (!builder.isPrototype) holder.scope.restore?.(builder.bean, instance, holder.args!);
  adopt(holder, builder, instance, builder.bean.definition.blueprint.behaviour);
}

/** Builds any bean. */
export function* buildSteps(construction: Construction): Steps {
  const { builder, scope } = construction;
  const { source, behaviour } = builder.bean.definition.blueprint;
  if (builder.bean.cycle) return yield* buildCycle(construction);
  yield* dependenciesFirst(construction, builder);
  if (source.kind === 'class') {
    const instance = instantiate(construction, builder);
    setFields(construction, builder, instance);
    construction.instance = instance;
    yield* initialise(construction, builder, instance, behaviour);
  } else if (source.kind === 'factory') {
    yield* callFactory(construction, source);
  } else if (source.kind === 'value') {
    construction.instance = source.value;
  } else {
    throw notFed(builder.bean);
  }
  builder.store(scope, construction.instance);
}

/** Every member exists, with every field set, before the first hook runs. */
function* buildCycle(construction: Construction): Steps {
  const { builder, scope } = construction;
  const members = builder.bean.cycle!.map((bean) => builder.engine.builderOf(bean));
  for (const member of members) yield* dependenciesFirst(construction, member);
  const instances = members.map((member) => {
    construction.current = member.bean;
    return instantiate(construction, member);
  });
  members.forEach((member, index) => keepPart(construction, member, instances[index]));
  members.forEach((member, index) => setFields(construction, member, instances[index]));
  for (const [index, member] of members.entries()) {
    construction.current = member.bean;
    yield* initialise(
      construction,
      member,
      instances[index],
      member.bean.definition.blueprint.behaviour,
    );
  }
  members.forEach((member, index) => member.store(scope, instances[index]));
}

function argumentsFor(construction: Construction, builder: Builder): never[] {
  const { wiring } = builder;
  for (const tie of wiring.ties) tie.supply(construction);
  const args = wiring.args.map((one) => one.supply(construction));
  if (builder === construction.builder) construction.args = args;
  return args as never[];
}

function instantiate(holder: Construction, builder: Builder): unknown {
  return Reflect.construct(builder.type!, argumentsFor(holder, builder));
}

function setFields(construction: Construction, { wiring }: Builder, instance: unknown): void {
  for (const { key, supplier } of wiring.fields) {
    const value = supplier.supply(construction);
    // An optional field keeps its default.
    if (value !== undefined) (instance as Members)[key] = value;
  }
}

function* callFactory(
  construction: Construction,
  source: Extract<Source, { kind: 'factory' }>,
): Steps {
  const { builder } = construction;
  const { bean, engine } = builder;
  const { factory } = source;
  let instance = factory(...argumentsFor(construction, builder));
  // Not every object with a `then` is a promise: a query builder or a mock is a bean as it is.
  if (types.isPromise(instance) || (bean.definition.blueprint.async && isThenable(instance))) {
    construction.step = () => `the factory of ${bean.definition.title}`;
    instance = yield instance;
  }
  construction.instance = instance;
  if (isObject(instance) && (isProxy(instance) || engine.managed?.has(instance))) {
    // It is another bean's instance, which that bean initialises and destroys.
    const hooks = fallbackHooks(bean, instance, true);
    if (hooks.length > 0) construction.scope.adopt(bean, construction.anchor, instance, hooks);
    return;
  }
  const behaviour = engine.plan.behaviourOf(classOf(instance));
  if (isObject(instance)) {
    setFields(construction, builder, instance);
    const unset = behaviour.requiredFields.find((key) => (instance as Members)[key] === undefined);
    if (unset !== undefined) throw unsetField(bean, unset);
    weaveInstance(builder, instance, behaviour);
  } else if (builder.permanent && builder.hasProxy) {
    // Now, because `if (this.flag)` never uses the proxy, and would always pass.
    throw notAnObject(bean, instance);
  }
  yield* initialise(construction, builder, instance, behaviour);
}

function* initialise(
  construction: Construction,
  builder: Builder,
  instance: unknown,
  behaviour: Behaviour,
): Steps {
  const restored =
    !builder.isPrototype &&
    construction.scope.restore?.(builder.bean, instance, construction.args!);
  for (const key of restored ? [] : behaviour.init) {
    const result = (instance as Record<MemberKey, () => unknown>)[key]!();
    if (!isThenable(result)) continue;
    construction.step = () => describeHook(builder.bean, key);
    yield result;
  }
  adopt(construction, builder, instance, behaviour);
}

/** Hands a finished instance to its scope to destroy. */
function adopt(
  { scope, anchor }: Construction,
  builder: Builder,
  instance: unknown,
  behaviour: Behaviour,
): void {
  const { bean, engine } = builder;
  const hooks =
    behaviour.destroy.length > 0 ? behaviour.destroy : fallbackHooks(bean, instance, false);
  if (engine.managed && isObject(instance)) {
    const spared = bean.definition.blueprint.destroy === false;
    if (spared || hooks.length > 0 || !isInert(behaviour)) engine.managed.add(instance);
  }
  if (hooks.length > 0) scope.adopt(bean, builder.isPrototype ? anchor : bean, instance, hooks);
}

/** Whether a class has no hooks and no interceptor bindings. */
export function isInert({ init, destroy, classBindings, methodBindings }: Behaviour): boolean {
  return init.length + destroy.length + classBindings.size + methodBindings.size === 0;
}
