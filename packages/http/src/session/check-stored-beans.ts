import type { Bean, Plan, Report } from 'beanwire/extension';
import { classOfBean } from '../plan/read-controller.js';
import { hiddenState } from './hidden-state.js';
import { inSession } from './session.js';

/** The session beans whose state a store keeps. */
export function storedBeans({ beans }: Plan): Bean[] {
  return beans.filter(
    (bean) =>
      inSession(bean) && ['class', 'factory'].includes(bean.definition.blueprint.source.kind),
  );
}

/** Reports the session beans that a store outside the process could not keep, or find again. */
export function checkStoredBeans(plan: Plan, report: Report): void {
  const names = new Set<string>();
  for (const { name, definition } of storedBeans(plan)) {
    const { title, module, baseName, nameOrigin, blueprint } = definition;
    const subject = `${title} (${module.name})`;
    const refuse = (fault: string, fix: string): void =>
      report.problem({
        code: 'INVALID_SESSION_BEAN',
        message: `${subject} cannot be kept in a session store: it ${fault}.\nFix: ${fix}.`,
      });

    const type =
      blueprint.source.kind === 'class' ? blueprint.source.type : classOfBean(definition);
    const fault = type && hiddenState(type.prototype);
    if (fault) refuse(fault, 'use ordinary fields, or give it saveState() and restoreState(state)');

    if (name !== baseName || names.has(name)) {
      refuse(
        `is stored by name, and another bean is named '${baseName}' too`,
        'give it a name of its own',
      );
    } else if (nameOrigin !== 'given') {
      report.warn({
        code: 'FRAGILE_NAME',
        message:
          `${subject} is stored as '${name}', a name that a rename or a bundler would change. Every session would then lose it.\n` +
          `Fix: give it that name, as in @${nameOrigin === 'method' ? 'Bean' : 'Injectable'}('${name}').`,
      });
    }
    names.add(name);
  }
}
