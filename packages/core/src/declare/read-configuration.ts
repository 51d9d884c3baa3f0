import { untypedBeanMethod } from '../errors/declaration-problems.js';
import type { MemberKey } from '../model/behaviour.js';
import type { Definition, Source } from '../model/definition.js';
import { makePoint } from '../model/point.js';
import { isClass, isToken, tokenName, type AbstractClass } from '../model/token.js';
import { isInferable } from './bean-types.js';
import { factsOf, lineage, type MethodFacts } from './facts.js';
import { makeDefinition } from './make-definition.js';
import { readBehaviour, returnsPromise } from './read-behaviour.js';
import { makeBlueprint, readMembers } from './read-blueprint.js';
import { dereference, NO_METADATA, PointReader } from './read-points.js';

type Method = (...args: unknown[]) => unknown;

/** Reads the `@Bean` methods of a class, inherited ones too, in the order they are written. */
export function readConfiguration(configuration: Definition, type: AbstractClass): Definition[] {
  let methods: Map<MemberKey, [MethodFacts, AbstractClass]> | undefined;
  for (const owner of lineage(type).toReversed()) {
    for (const [key, facts] of factsOf(owner)?.methods ?? []) {
      if (facts.factory) (methods ??= new Map()).set(key, [facts, owner]);
    }
  }
  return [...(methods ?? [])].map(([key, [facts, owner]]) =>
    readBeanMethod(configuration, owner, key, facts),
  );
}

function readBeanMethod(
  configuration: Definition,
  owner: AbstractClass,
  key: MemberKey,
  facts: MethodFacts,
): Definition {
  const prototype = owner.prototype as object;
  const code = Reflect.get(prototype, key) as Method;
  const methodName = tokenName(key);
  const subject = { title: `${configuration.title}.${methodName}()`, module: configuration.module };
  const metadata = (name: unknown): unknown =>
    Reflect.getOwnMetadata(name, prototype, key) ?? Reflect.getOwnMetadata(name, code);

  const reader = new PointReader(subject);
  reader.points.push(makePoint({ kind: 'receiver' }, owner, { pinned: configuration }));
  const annotations = metadata('design:paramtypes') as unknown[] | undefined;
  const count = annotations?.length ?? Math.max(code.length, facts.parameters.length);
  for (let index = 0; index < count; index++) {
    const site = { kind: 'parameter', index, owner, method: { key, code } } as const;
    reader.annotated(site, facts.parameters[index], annotations ? annotations[index] : NO_METADATA);
  }
  reader.ties(facts.bean.dependsOn);

  const returned = metadata('design:returntype');
  const async = returnsPromise(prototype, key);
  const provided = facts.bean.provides?.map(dereference).filter(isToken) ?? [];
  const type = isInferable(returned) ? returned : provided.find(isClass);
  if (type) readMembers(reader, type);
  if (
    (async || returned === undefined) &&
    !facts.bean.provides?.length &&
    facts.bean.name === undefined
  ) {
    reader.problems.push(untypedBeanMethod(subject, async));
  }

  const factory = (receiver: Record<MemberKey, Method>, ...args: unknown[]): unknown =>
    receiver[key]!(...args);
  const source: Source = { kind: 'factory', factory, code };
  const blueprint = makeBlueprint(
    reader,
    { async, destroy: facts.factory?.destroy },
    source,
    readBehaviour(type),
  );
  return makeDefinition({
    ...subject,
    token: type ?? provided[0] ?? facts.bean.name ?? methodName,
    type,
    facts: facts.bean,
    blueprint: { ...blueprint, bindings: facts.bean.bindings },
    methodName,
    configuration,
    metadata,
  });
}
