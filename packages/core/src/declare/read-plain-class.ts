import type { Blueprint, Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import { makePoint } from '../model/point.js';
import { tokenName, type AbstractClass, type Class } from '../model/token.js';
import { isInferable } from './bean-types.js';
import { factsOf, superclassOf, type ClassFacts } from './facts.js';
import { makeDefinition } from './make-definition.js';
import { NO_BEHAVIOUR } from './read-behaviour.js';
import { annotationsOf } from './read-constructor.js';

const NO_PROBLEMS: readonly never[] = [];

/**
 * A short cut for most classes of a large app, which extend nothing and whose points are just their
 * constructor's annotations. `undefined` for any other, which must be read in full.
 */
export function readPlainClass(module: ModuleNode, type: Class): Definition | undefined {
  const facts = factsOf(type);
  if (!facts || saysMore(facts) || superclassOf(type)) return undefined;
  const annotations = annotationsOf(type);
  if (!annotations?.every(isInferable)) return undefined;
  return makeDefinition({
    module,
    title: tokenName(type),
    token: type,
    type,
    facts: facts.bean,
    blueprint: blueprintOf(type, annotations),
    metadata: (key): unknown => Reflect.getOwnMetadata(key, type),
  });
}

function saysMore({ parameters, fields, methods, misuses, bean }: ClassFacts): boolean {
  const { inject, dependsOn, aspectOf, bindings } = bean;
  const more = fields ?? methods ?? misuses ?? inject ?? dependsOn ?? aspectOf ?? bindings;
  return parameters.length > 0 || more !== undefined;
}

function blueprintOf(owner: Class, annotations: readonly AbstractClass[]): Blueprint {
  const source = { kind: 'class', type: owner } as const;
  return {
    source,
    points: annotations.map((type, index) => makePoint({ kind: 'parameter', index, owner }, type)),
    behaviour: NO_BEHAVIOUR,
    async: false,
    destroy: undefined,
    problems: NO_PROBLEMS,
  };
}
