import { types } from 'node:util';
import type { Behaviour, Binding, MemberKey } from '../model/behaviour.js';
import type { AbstractClass } from '../model/token.js';
import { factsOf, hasMembers, lineage, type ClassFacts } from './facts.js';

export const NO_BEHAVIOUR: Behaviour = {
  init: [],
  destroy: [],
  async: false,
  requiredFields: [],
  classBindings: new Map(),
  methodBindings: new Map(),
};

/** Gathers the hooks and interceptor bindings of a class and its superclasses. */
export function readBehaviour(type: AbstractClass | undefined): Behaviour {
  if (!type || !hasMembers(type)) return NO_BEHAVIOUR;
  const nearestFirst = lineage(type)
    .map(factsOf)
    .filter(
      (facts): facts is ClassFacts =>
        (facts?.methods ?? facts?.fields ?? facts?.bean.bindings) !== undefined,
    );
  if (nearestFirst.length === 0) return NO_BEHAVIOUR;

  const farthestFirst = nearestFirst.toReversed();
  const methodBindings = new Map<MemberKey, Map<Binding, object>>();
  for (const [key, { bean, factory }] of farthestFirst.flatMap(({ methods }) => [
    ...(methods ?? []),
  ])) {
    // On a `@Bean` method, a binding is about the bean that the method makes.
    if (!bean.bindings || factory) continue;
    methodBindings.set(key, new Map([...(methodBindings.get(key) ?? []), ...bean.bindings]));
  }
  const init = hooks(farthestFirst, 'init');
  const fields = new Map(farthestFirst.flatMap((facts) => [...(facts.fields ?? [])]));
  return {
    init,
    requiredFields: [...fields.keys()].filter((key) => !fields.get(key)!.optional),
    destroy: hooks(nearestFirst, 'destroy'),
    async: init.some((key) => returnsPromise(type.prototype as object, key)),
    classBindings: new Map(farthestFirst.flatMap(({ bean }) => [...(bean.bindings ?? [])])),
    methodBindings,
  };
}

/** Hooks are called by name, so one that a subclass overrides is listed once. */
function hooks(classes: readonly ClassFacts[], kind: 'init' | 'destroy'): MemberKey[] {
  const keys = classes.flatMap(({ methods }) =>
    [...(methods ?? [])].filter(([, method]) => method[kind]).map(([key]) => key),
  );
  return [...new Set(keys)];
}

/** Whether a method is declared `async` or annotated `Promise`. */
export function returnsPromise(prototype: object, key: MemberKey): boolean {
  return (
    types.isAsyncFunction(Reflect.get(prototype, key)) ||
    Reflect.getMetadata('design:returntype', prototype, key) === Promise
  );
}
