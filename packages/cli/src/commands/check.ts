import type { Command } from '../command.js';
import { ABOUT_FILE, PLAN_OPTIONS, withPlan } from '../inspect/with-plan.js';
import { counted, paint, print, printable, printError, printWarning } from '../terminal.js';

export const check: Command = {
  name: 'check',
  operands: ['[FILE]'],
  summary: 'Report every wiring problem, without running a constructor',
  details: `${ABOUT_FILE}\nThe exit status is 1 if there is a problem.`,
  options: { ...PLAN_OPTIONS, strict: { help: 'Fail on warnings too' } },

  run: (call) =>
    withPlan(call, call.operands[0], ({ plan, routes }) => {
      for (const { code, message } of plan.warnings) printWarning(code, message);
      if (call.has('strict') && plan.warnings.length > 0) {
        printError('WIRING_FAILED', `${counted(plan.warnings.length, 'warning')}, with --strict.`);
        return 1;
      }
      const beans = plan.beans.filter(({ definition }) => !definition.builtIn);
      const size = `${counted(beans.length, 'bean')} and ${counted(routes.length, 'route')}`;
      const profiles = printable(plan.profiles.join(', '));
      print(`${paint('green', 'No wiring problems')} in ${size} (profiles: ${profiles}).`);
      return 0;
    }),
};
