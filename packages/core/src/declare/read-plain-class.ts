import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import { tokenName, type Class } from '../model/token.js';
import { isInferable } from './bean-types.js';
import { factsOf, superclassOf, type ClassFacts } from './facts.js';
import { makeDefinition } from './make-definition.js';
import { PlainBlueprint } from './plain-blueprint.js';
import { annotationsOf } from './read-constructor.js';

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
    blueprint: new PlainBlueprint(type, annotations),
    metadata: (key): unknown => Reflect.getOwnMetadata(key, type),
  });
}

function saysMore({ parameters, fields, methods, misuses, bean }: ClassFacts): boolean {
  const { inject, dependsOn, aspectOf, bindings } = bean;
  const more = fields ?? methods ?? misuses ?? inject ?? dependsOn ?? aspectOf ?? bindings;
  return parameters.length > 0 || more !== undefined;
}
