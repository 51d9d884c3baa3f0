import type { Blueprint, Source } from '../model/definition.js';
import { ownGetter } from '../model/own-getter.js';
import { makePoint, type Point } from '../model/point.js';
import type { AbstractClass, Class } from '../model/token.js';
import { NO_BEHAVIOUR } from './read-behaviour.js';

const NO_PROBLEMS: readonly never[] = [];

/**
 * The blueprint of a class whose points are just its constructor's annotations. The planner can
 * usually link it from those alone, so the points are made only if something asks for them.
 */
export class PlainBlueprint implements Blueprint {
  readonly source: Extract<Source, { kind: 'class' }>;
  declare readonly points: readonly Point[];
  readonly behaviour = NO_BEHAVIOUR;
  readonly async = false;
  readonly destroy = undefined;
  readonly problems = NO_PROBLEMS;
  readonly #annotations: readonly AbstractClass[];
  #points: readonly Point[] | undefined;

  constructor(type: Class, annotations: readonly AbstractClass[]) {
    this.source = { kind: 'class', type };
    this.#annotations = annotations;
    PlainBlueprint.#addPoints(this);
  }

  /** `undefined` for any other blueprint, and for one that has its points by now. */
  static annotationsOf(blueprint: Blueprint): readonly AbstractClass[] | undefined {
    return #annotations in blueprint && !blueprint.#points ? blueprint.#annotations : undefined;
  }

  static readonly #addPoints = ownGetter<PlainBlueprint>('points', function () {
    const owner = this.source.type;
    return (this.#points ??= this.#annotations.map((type, index) =>
      makePoint({ kind: 'parameter', index, owner }, type),
    ));
  });
}
