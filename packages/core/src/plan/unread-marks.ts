import { instanceClassOf, marksOf } from '../declare/method-mark.js';
import { NO_BEHAVIOUR } from '../declare/read-behaviour.js';
import { describeBean, problem } from '../errors/wording.js';
import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Report } from '../model/problem.js';

/**
 * Warns of an `@OnEvent`, a `@Cron` or the like whose module nothing imports. `modules` has the
 * inactive ones too: a module that a profile turns off is off on purpose.
 */
export function warnOfUnreadMarks(
  definitions: readonly Definition[],
  modules: readonly ModuleNode[],
  report: Report,
): void {
  const imported = new Set(modules.map(({ type }) => type));
  for (const definition of definitions.filter((one) => one.blueprint.behaviour !== NO_BEHAVIOUR)) {
    const type = instanceClassOf(definition);
    if (!type) continue;
    for (const mark of new Set(marksOf(type).flatMap(([, uses]) => uses.map((use) => use.mark)))) {
      const module = mark.module();
      if (imported.has(module)) continue;
      report.warn(
        problem(
          'MISSING_MODULE',
          `${describeBean(definition)} has @${mark.name} methods, which nothing will call.`,
          `Fix: add ${module.name} to the imports of ${modules.at(-1)!.name}.`,
        ),
      );
    }
  }
}
