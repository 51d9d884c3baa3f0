import { types } from 'node:util';
import { invalidDecorator, tooFewEntries, type Misuse } from '../errors/declaration-problems.js';
import type { Subject } from '../errors/wording.js';
import type { Behaviour, MemberKey } from '../model/behaviour.js';
import { compact } from '../model/compact.js';
import type { Blueprint, DestroyOption, Source } from '../model/definition.js';
import { isClass, tokenName, type AbstractClass, type Class, type Token } from '../model/token.js';
import { factsOf, hasMembers, lineage, type PointFacts } from './facts.js';
import { NO_BEHAVIOUR, readBehaviour } from './read-behaviour.js';
import { readConstructor } from './read-constructor.js';
import { NO_METADATA, PointReader } from './read-points.js';

/** A provider's form and the options that belong with it, seen without their type checks. */
export interface Recipe {
  readonly useClass?: Class;
  readonly useFactory?: (...args: never[]) => unknown;
  readonly useValue?: unknown;
  readonly useExisting?: unknown;
  readonly inject?: readonly unknown[];
  readonly async?: boolean;
  readonly destroy?: DestroyOption;
}

/** Reads how the bean that is provided under `token` is made. */
export function readBlueprint(subject: Subject, token: Token, recipe: Recipe): Blueprint {
  const reader = new PointReader(subject);
  const { useClass: type, useFactory: factory, inject } = recipe;
  if (type) {
    readConstructor(reader, type, inject);
    if (hasMembers(type)) readMembers(reader, type);
    readTies(reader, type);
    return makeBlueprint(reader, recipe, { kind: 'class', type }, readBehaviour(type));
  }
  if (factory) {
    inject?.forEach((entry, index) => reader.listed({ kind: 'entry', index }, entry));
    const given = inject?.length ?? 0;
    if (factory.length > given) reader.problems.push(tooFewEntries(subject, factory.length, given));
    const behaviour = readBehaviour(isClass(token) ? token : undefined);
    const async = recipe.async || types.isAsyncFunction(factory);
    return makeBlueprint(
      reader,
      { ...recipe, async },
      { kind: 'factory', factory, code: factory },
      behaviour,
    );
  }
  if ('useExisting' in recipe) {
    reader.explicit({ kind: 'alias' }, recipe.useExisting);
    return makeBlueprint(reader, {}, { kind: 'alias' }, NO_BEHAVIOUR);
  }
  const source: Source =
    'useValue' in recipe ? { kind: 'value', value: recipe.useValue } : { kind: 'fed' };
  return makeBlueprint(reader, {}, source, NO_BEHAVIOUR);
}

export function makeBlueprint(
  { points, problems }: PointReader,
  { async, destroy }: Recipe,
  source: Source,
  behaviour: Behaviour,
): Blueprint {
  return {
    source,
    points: compact(points),
    behaviour,
    async: async || behaviour.async,
    destroy,
    problems: compact(problems),
  };
}

/** Reads a class's fields, and reports its misused decorators. */
export function readMembers(reader: PointReader, type: AbstractClass): void {
  let fields: Map<MemberKey, [PointFacts, AbstractClass]> | undefined;
  for (const owner of lineage(type).toReversed()) {
    const facts = factsOf(owner);
    if (!facts) continue;
    for (const [key, field] of facts.fields ?? []) (fields ??= new Map()).set(key, [field, owner]);
    for (const misuse of misusesOf(owner))
      reader.problems.push(invalidDecorator(tokenName(owner), misuse));
  }
  for (const [key, [field, { prototype }]] of fields ?? []) {
    const recorded = Reflect.hasOwnMetadata('design:type', prototype as object, key);
    const annotation: unknown = recorded
      ? Reflect.getOwnMetadata('design:type', prototype as object, key)
      : NO_METADATA;
    reader.annotated({ kind: 'field', key }, field, annotation);
  }
}

/** Reads a class's `@DependsOn`, and checks that an aspect can be called. */
function readTies(reader: PointReader, type: AbstractClass): void {
  const own = factsOf(type)?.bean;
  reader.ties(own?.dependsOn);
  if (own?.aspectOf && typeof Reflect.get(type.prototype as object, 'invoke') !== 'function') {
    const misuse = { fault: '@Aspect has no method to call', fix: 'add a method invoke(call)' };
    reader.problems.push(invalidDecorator(tokenName(type), misuse));
  }
}

export function misusesOf(type: AbstractClass): readonly Misuse[] {
  const facts = factsOf(type);
  const misuses = [...(facts?.misuses ?? [])];
  for (const [key, { needsBean, factory }] of facts?.methods ?? []) {
    if (!needsBean || factory) continue;
    misuses.push({
      fault: `@${needsBean} on ${String(key)}() does nothing, because the method has no @Bean()`,
      fix: `add @Bean() to the method, or remove @${needsBean}`,
    });
  }
  return misuses;
}
