import {
  noMetadata,
  tooFewEntries,
  undecoratedConstructor,
} from '../errors/declaration-problems.js';
import type { AbstractClass } from '../model/token.js';
import { isPlatformClass } from './bean-types.js';
import { factsOf, lineage } from './facts.js';
import { signatureOf } from './parameter-names.js';
import { NO_METADATA, type PointReader } from './read-points.js';

/** Reads the points of the constructor that building `type` runs, which may be a superclass's. */
export function readConstructor(
  reader: PointReader,
  type: AbstractClass,
  inject?: readonly unknown[],
): void {
  if (inject) return readInjectList(reader, type, inject);
  // Nearly every class has annotations of its own, and each look for them is slow.
  const own = annotationsOf(type);
  const owner = own ? type : constructorOwner(type);
  if (!owner) return;

  const facts = factsOf(owner);
  if (facts?.bean.inject) return readInjectList(reader, owner, facts.bean.inject);
  const annotations = own ?? annotationsOf(owner);
  const decorated = facts?.parameters ?? [];
  if (annotations || decorated.length > 0) {
    const count = annotations?.length ?? Math.max(owner.length, decorated.length);
    for (let index = 0; index < count; index++) {
      const annotation = annotations ? annotations[index] : NO_METADATA;
      reader.annotated({ kind: 'parameter', index, owner }, decorated[index], annotation);
    }
  } else if (facts?.marked) {
    reader.problems.push(noMetadata(reader.subject, { kind: 'parameter', index: 0, owner }));
  } else {
    reader.problems.push(undecoratedConstructor(reader.subject, owner, owner !== type));
  }
}

function readInjectList(
  reader: PointReader,
  owner: AbstractClass,
  inject: readonly unknown[],
): void {
  const decorated = factsOf(owner)?.parameters;
  for (const [index, entry] of inject.entries()) {
    reader.listed({ kind: 'parameter', index, owner }, entry, decorated?.[index]);
  }
  if (owner.length > inject.length) {
    reader.problems.push(tooFewEntries(reader.subject, owner.length, inject.length));
  }
}

export function annotationsOf(type: AbstractClass): unknown[] | undefined {
  return Reflect.getOwnMetadata('design:paramtypes', type) as unknown[] | undefined;
}

function showsConstructor(type: AbstractClass): boolean {
  const facts = factsOf(type);
  return (
    type.length > 0 || !!facts?.bean.inject || !!facts?.parameters.length || !!annotationsOf(type)
  );
}

/** The class whose constructor receives the arguments, or `undefined` if none takes any. */
function constructorOwner(type: AbstractClass): AbstractClass | undefined {
  if (showsConstructor(type)) return type;
  const classes = lineage(type);
  const nearest = classes.findIndex(showsConstructor);
  const ancestor = classes[nearest];
  if (!ancestor || isPlatformClass(ancestor)) return undefined;

  // A constructor whose parameters all have defaults leaves no trace but its source, and must not
  // be handed the arguments that were meant for its parent.
  for (const between of classes.slice(0, nearest)) {
    if (!Function.prototype.toString.call(between).includes('constructor')) continue;
    const signature = signatureOf(between);
    if (signature && !signature.forwards) return signature.names.length > 0 ? between : undefined;
  }
  return ancestor;
}
