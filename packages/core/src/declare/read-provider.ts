import { describeToken } from '../errors/wording.js';
import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import { scopeNameOf } from '../model/scope.js';
import { className, classOf, isClass, type AbstractClass, type Token } from '../model/token.js';
import { factsOf, superclassOf, type BeanFacts } from './facts.js';
import { makeDefinition } from './make-definition.js';
import type { Provider, ProviderOptions } from './provider.js';
import { meaningOf } from './qualifiers.js';
import { NO_BEHAVIOUR } from './read-behaviour.js';
import { readBlueprint, type Recipe } from './read-blueprint.js';
import { readConfiguration } from './read-configuration.js';

type ProviderObject = { provide: Token } & Recipe & ProviderOptions;

/** Reads a well-formed provider: its own bean first, then those of its `@Bean` methods. */
export function readProvider(
  module: ModuleNode,
  provider: Provider,
): [Definition, ...Definition[]] {
  const object: ProviderObject = isClass(provider)
    ? { provide: provider, useClass: provider }
    : provider;
  const { provide: token, useClass } = object;
  const title = (useClass && className(useClass)) || describeToken(token);
  const declared = useClass ? classFacts(useClass) : {};
  const definition = makeDefinition({
    module,
    title,
    token,
    type: useClass ?? classOf(object.useValue),
    facts: object === provider ? withOptions(declared, object) : declared,
    blueprint: readBlueprint({ title, module }, token, object),
    proxy: object.proxy,
    metadata: useClass && ((key): unknown => Reflect.getOwnMetadata(key, useClass)),
  });
  return useClass && definition.blueprint.behaviour !== NO_BEHAVIOUR
    ? [definition, ...readConfiguration(definition, useClass)]
    : [definition];
}

/** A class's own facts, with the scope and the types that it inherits. */
function classFacts(type: AbstractClass): BeanFacts {
  let facts = factsOf(type)?.bean ?? {};
  for (let ancestor = superclassOf(type); ancestor; ancestor = superclassOf(ancestor)) {
    const { scope, provides = [] } = factsOf(ancestor)?.bean ?? {};
    facts = {
      ...facts,
      scope: facts.scope ?? scope,
      provides: [...(facts.provides ?? []), ...provides],
    };
  }
  return facts;
}

function withOptions(facts: BeanFacts, options: ProviderOptions): BeanFacts {
  const { scope, provides = [], qualifiers = [], profile } = options;
  const labels = [qualifiers].flat().flatMap((qualifier) => meaningOf(qualifier)?.labels ?? []);
  const conditions = [...(facts.conditions ?? [])];
  if (profile !== undefined) conditions.push({ kind: 'profile', expressions: [profile].flat() });
  return {
    ...facts,
    name: options.name ?? facts.name,
    scope: scope === undefined ? facts.scope : scopeNameOf(scope),
    primary: options.primary ?? facts.primary,
    fallback: options.fallback ?? facts.fallback,
    priority: options.priority ?? facts.priority,
    order: options.order ?? facts.order,
    lazy: options.lazy ?? facts.lazy,
    provides: [...(facts.provides ?? []), ...[provides].flat()],
    labels: [...(facts.labels ?? []), ...labels],
    conditions,
  };
}
