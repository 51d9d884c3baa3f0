import type { ModuleRef } from 'beanwire';
import type { Extension } from 'beanwire/extension';
import { invalidModuleOverride, unmatchedModule } from './override-problems.js';

/** Reads each replacement in the place of its module, which is then never read. */
export function overrideModules(replacements: ReadonlyMap<ModuleRef, ModuleRef>): Extension {
  for (const pair of replacements) if (!pair.every(classOfModule)) throw invalidModuleOverride();
  const seen = new Set<ModuleRef>();
  return {
    replaceModule(module) {
      const type = classOfModule(module)!;
      seen.add(module).add(type);
      return replacements.get(module) ?? replacements.get(type);
    },
    check(_plan, report) {
      const names = [...seen].map((module) => classOfModule(module)!.name);
      for (const module of replacements.keys()) {
        if (!seen.has(module)) report.problem(unmatchedModule(classOfModule(module)!.name, names));
      }
    },
  };
}

function classOfModule(module: ModuleRef | undefined): Extract<ModuleRef, Function> | undefined {
  const type = typeof module === 'function' ? module : module?.module;
  return type?.prototype ? type : undefined;
}
