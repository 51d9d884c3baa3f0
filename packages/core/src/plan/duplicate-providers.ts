import { duplicateProvider } from '../errors/module-problems.js';
import type { Definition } from '../model/definition.js';
import type { Report } from '../model/problem.js';
import { groupBy } from './grouping.js';

/** Warns of a class that several modules list, which is usually meant to be one shared bean. */
export function warnOfDuplicateProviders(definitions: readonly Definition[], report: Report): void {
  // Often no token is provided twice, and the grouping below can be spared.
  if (new Set(definitions.map(({ token }) => token)).size === definitions.length) return;
  const classes = definitions.filter(
    ({ token, blueprint: { source } }) => source.kind === 'class' && source.type === token,
  );
  for (const [type, all] of groupBy(classes, ({ token }) => token)) {
    if (all.length === 1) continue;
    // Different names, or one dynamic module set up twice, show that several beans are meant.
    for (const namesakes of groupBy(all, ({ baseName }) => baseName).values()) {
      const onePerModule = new Map(namesakes.map((one) => [one.module.type, one]));
      if (onePerModule.size > 1) report.warn(duplicateProvider(type, [...onePerModule.values()]));
    }
  }
}
