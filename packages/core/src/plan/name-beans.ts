import { duplicateName } from '../errors/wiring-problems.js';
import type { Definition } from '../model/definition.js';
import type { Report } from '../model/problem.js';
import { groupBy } from './grouping.js';

/** Gives equal derived names a suffix. Returns the beans whose given names clash in a module. */
export function nameBeans(definitions: readonly Definition[], report: Report): Set<Definition> {
  // In most apps no two are alike, which takes one look at each to tell.
  if (new Set(definitions.map(({ name }) => name)).size === definitions.length) return new Set();
  const given = definitions.filter(({ nameOrigin }) => nameOrigin === 'given');
  const uses = new Map<string, number>(given.map(({ name }) => [name, 1]));
  const name = (definition: Definition): void => {
    const { baseName } = definition;
    let count = uses.get(baseName) ?? 0;
    while (uses.has(definition.name)) definition.name = `${baseName}#${++count}`;
    uses.set(baseName, count);
    uses.set(definition.name, 1);
  };
  // Built-ins come last, so that they never cost one of the user's beans its name.
  definitions.filter(({ nameOrigin, builtIn }) => nameOrigin !== 'given' && !builtIn).forEach(name);
  definitions.filter(({ builtIn }) => builtIn).forEach(name);

  const clashing = new Set<Definition>();
  for (const neighbours of groupBy(given, ({ module }) => module).values()) {
    for (const namesakes of groupBy(neighbours, ({ baseName }) => baseName).values()) {
      if (namesakes.length === 1) continue;
      report.problem(duplicateName(namesakes));
      for (const namesake of namesakes) clashing.add(namesake);
    }
  }
  return clashing;
}
