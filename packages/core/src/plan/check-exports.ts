import { exportOfUnseen } from '../errors/module-problems.js';
import type { Report } from '../model/problem.js';
import type { Inventory } from './read-container.js';

/** Reports each exported token that its module sees no bean of, unless one is merely inactive. */
export function checkExports(inventory: Inventory, report: Report): void {
  const { modules, catalog, inactiveCatalog } = inventory;
  modules.forEach((module) =>
    module.exportedTokens.forEach((token) => {
      if (catalog.only(module, token) || catalog.visible(module, token).length > 0) return;
      if (inactiveCatalog.ofType(token).length > 0) return;
      const homes = new Set(catalog.ofType(token).map((definition) => definition.module.name));
      report.problem(exportOfUnseen(module, token, [...homes].toSorted()));
    }),
  );
}
