import { toError } from '../errors/beanwire-error.js';
import { notAToken } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import type { Bean, ContainerPlan } from '../model/plan.js';
import { makePoint, type Point, type Shape } from '../model/point.js';
import type { Report } from '../model/problem.js';
import type { Filter } from '../model/qualifier.js';
import { isToken, type Token } from '../model/token.js';
import type { Beans } from './create-beans.js';
import { diagnoseMissing } from './diagnose-missing.js';
import { explainPoint } from './explain-point.js';
import { fillPoint } from './fill-point.js';
import type { Aspects } from './plan-aspects.js';
import type { Inventory } from './read-container.js';

const THROW: Report = {
  problem(problem) {
    throw toError(problem);
  },
  warn() {},
};

/** One container's part of the plan, with its lookups. A lookup is a point that has no consumer. */
export function makeContainerPlan(
  inventory: Inventory,
  { byDefinition }: Beans,
  aspects: Aspects,
): ContainerPlan {
  const { root, modules, definitions, catalog } = inventory;
  const beansOf = (found: readonly Definition[]): Bean[] =>
    found.flatMap((definition) => byDefinition.get(definition) ?? []);
  const lookUp = (point: Point): Bean[] =>
    beansOf(fillPoint(inventory, { consumer: undefined, point }, THROW));

  /** `mailer` is that very bean, though `mailer#2` shares its base name. */
  const byName = (token: Token, name: string): Filter => {
    const exact = catalog.ofType(token).some((bean) => bean.name === name);
    const test: Filter['test'] = (bean) => (exact ? bean.name : bean.baseName) === name;
    return { text: `the name '${name}'`, name, test };
  };

  return {
    root,
    modules,
    definitions,
    aspects: new Map([...aspects].map(([binding, found]) => [binding, beansOf(found)])),
    find(token, name) {
      const point = lookupPoint(token, 'one', name === undefined ? [] : [byName(token, name)]);
      const [bean] = lookUp(point);
      // Only in a broken plan, which an extension's `check` may look into, is there none by now.
      if (!bean) throw toError(diagnoseMissing(inventory, { consumer: undefined, point }));
      return bean;
    },
    findAll: (token) => lookUp(lookupPoint(token, 'list', [])),
    explain: (consumer, point) => explainPoint(inventory, { consumer, point }),
  };
}

function lookupPoint(token: Token, shape: Shape, filters: readonly Filter[]): Point {
  if (!isToken(token)) throw toError(notAToken(token));
  return makePoint({ kind: 'entry', index: 0 }, token, { shape, filters });
}
