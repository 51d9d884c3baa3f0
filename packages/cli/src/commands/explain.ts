import type { Command } from '../command.js';
import { beansCalled, explainBean } from '../inspect/explain-bean.js';
import { ABOUT_FILE, PLAN_OPTIONS, withPlan } from '../inspect/with-plan.js';
import { print } from '../terminal.js';

export const explain: Command = {
  name: 'explain',
  operands: ['BEAN', '[FILE]'],
  summary: 'Show what each point of a bean is given, and why the other candidates lost',
  details: `BEAN is a bean's name, its class or a token. Every bean that matches is shown.\n${ABOUT_FILE}`,
  options: PLAN_OPTIONS,

  run: (call) =>
    withPlan(call, call.operands[1], ({ plan }) => {
      const beans = beansCalled(plan, call.operands[0]!);
      print(beans.map((bean) => explainBean(plan, bean)).join('\n\n'));
    }),
};
