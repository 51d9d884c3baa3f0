import type { Command } from '../command.js';
import { ABOUT_FILE, PLAN_OPTIONS, withPlan } from '../inspect/with-plan.js';
import { paint, print, printable, table } from '../terminal.js';

const HEADINGS = ['METHOD', 'PATH', 'HANDLER', 'GUARDS', 'PREPARES'];

export const routes: Command = {
  name: 'routes',
  operands: ['[FILE]'],
  summary: 'List each route with its handler, its guards and the beans that it prepares',
  details: ABOUT_FILE,
  options: { ...PLAN_OPTIONS, json: { help: 'Write JSON instead of a table' } },

  run: (call) =>
    withPlan(call, call.operands[0], (app) => {
      const sorted = app.routes.toSorted((a, b) => (a.path < b.path ? -1 : +(a.path > b.path)));
      if (call.has('json'))
        return void process.stdout.write(`${JSON.stringify(sorted, null, 2)}\n`);
      if (sorted.length === 0) return print('There are no routes.');
      const rows = sorted.map(({ method, path, handler, guards, prepares }) =>
        [method, path, handler, guards.join(', ') || '-', prepares.join(', ') || '-'].map(
          printable,
        ),
      );
      print(table([HEADINGS.map((heading) => paint('bold', heading)), ...rows]));
    }),
};
