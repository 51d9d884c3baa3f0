import { NO_BEHAVIOUR, readBehaviour } from '../declare/read-behaviour.js';
import { missingAspect, valueNotIntercepted } from '../errors/declaration-problems.js';
import type { Behaviour, Binding } from '../model/behaviour.js';
import type { Definition } from '../model/definition.js';
import type { Point } from '../model/point.js';
import type { Report } from '../model/problem.js';
import { classOf } from '../model/token.js';
import { softTie } from './draft.js';
import { distinct, inListOrder } from './find-candidates.js';
import { addTo } from './grouping.js';
import type { Inventory } from './read-container.js';

/** The active aspects of each binding that has any registered, outermost first. */
export type Aspects = ReadonlyMap<Binding, readonly Definition[]>;

const NONE: readonly never[] = [];

export function findAspects(inventory: Inventory): Aspects {
  const aspects = new Map<Binding, Definition[]>();
  for (const { aspectOf } of inventory.inactive.keys()) {
    for (const binding of aspectOf) aspects.set(binding, []);
  }
  const active = inventory.definitions.filter(({ aspectOf }) => aspectOf.length > 0);
  for (const aspect of inListOrder(inventory, distinct(inventory, active))) {
    for (const binding of new Set(aspect.aspectOf)) addTo(aspects, binding, aspect);
  }
  return aspects;
}

/** Ties a bean to the aspects of its bindings, and reports the bindings that would do nothing. */
export function tieAspects(
  bean: Definition,
  aspects: Aspects,
  excusesMissing: boolean,
  report: Report,
): readonly Point[] {
  const { source, behaviour, bindings } = bean.blueprint;
  if (source.kind === 'value') {
    for (const binding of bindingsOf(readBehaviour(classOf(source.value)))) {
      const matters = aspects.has(binding) ? aspects.get(binding)!.length > 0 : !excusesMissing;
      if (matters) report.warn(valueNotIntercepted(bean, binding));
    }
  }
  if (behaviour === NO_BEHAVIOUR && !bindings) return NONE;

  const ties: Point[] = [];
  for (const binding of new Set([...(bindings?.keys() ?? []), ...bindingsOf(behaviour)])) {
    if (!aspects.has(binding) && !excusesMissing) report.problem(missingAspect(bean, binding));
    for (const aspect of aspects.get(binding) ?? NONE) {
      if (aspect !== bean) ties.push(softTie(aspect, `@${binding.bindingName}`));
    }
  }
  return ties;
}

function bindingsOf({ classBindings, methodBindings }: Behaviour): Binding[] {
  return [classBindings, ...methodBindings.values()].flatMap((bindings) => [...bindings.keys()]);
}
