import { circularDependency } from '../errors/wiring-problems.js';
import { describeBean } from '../errors/wording.js';
import type { Definition } from '../model/definition.js';
import type { Report } from '../model/problem.js';
import { fillPoint } from './fill-point.js';
import { targetOf } from './find-candidates.js';
import { closure, components } from './graph.js';
import { sortedBy } from './grouping.js';
import type { Inventory } from './read-container.js';

export function isAlias({ blueprint }: Definition): boolean {
  return blueprint.source.kind === 'alias';
}

/** Finds the bean behind each `useExisting`, and records it in the inventory's `targets`. */
export function resolveAliases(inventory: Inventory, report: Report): void {
  const { definitions, catalog, targets } = inventory;
  const aliasesOffered = ({ module, blueprint }: Definition): Definition[] =>
    blueprint.points.flatMap((point) => catalog.offered(module, point).filter(isAlias));

  // An alias chooses after those that it could choose, so that it knows which of them are one bean.
  for (const group of components(definitions.filter(isAlias), aliasesOffered)) {
    const chosen = new Map<Definition, readonly Definition[]>();
    for (const consumer of group) {
      const [point] = consumer.blueprint.points;
      chosen.set(consumer, point ? fillPoint(inventory, { consumer, point }, report) : []);
    }
    const next = (alias: Definition): readonly Definition[] => chosen.get(alias) ?? [];
    for (const members of components(group, next)) {
      const alias = sortedBy(members, describeBean)[0]!;
      const [choice] = next(alias);
      if (!choice) continue;
      if (members.includes(choice)) {
        const path = [...closure([alias], next)];
        const steps = path.map((consumer) => ({ consumer, point: consumer.blueprint.points[0]! }));
        report.problem(circularDependency(steps));
      } else if (!isAlias(targetOf(inventory, choice))) {
        targets.set(alias, targetOf(inventory, choice));
      }
    }
  }
}
