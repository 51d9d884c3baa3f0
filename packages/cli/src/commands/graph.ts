import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { invalidArguments, type Command } from '../command.js';
import { toDot } from '../graph/dot.js';
import { graphOf, type Graph } from '../graph/graph.js';
import { toHtml } from '../graph/html.js';
import { toMermaid } from '../graph/mermaid.js';
import { ABOUT_FILE, PLAN_OPTIONS, withPlan } from '../inspect/with-plan.js';
import { counted, note, printable } from '../terminal.js';

const FORMATS = [
  { name: 'mermaid', extensions: ['.mmd', '.mermaid'], render: toMermaid },
  { name: 'dot', extensions: ['.dot', '.gv'], render: toDot },
  {
    name: 'json',
    extensions: ['.json'],
    render: (of: Graph) => `${JSON.stringify(of, null, 2)}\n`,
  },
  { name: 'html', extensions: ['.html', '.htm'], render: toHtml },
];
const NAMES = FORMATS.map(({ name }) => name).join(', ');

export const graph: Command = {
  name: 'graph',
  operands: ['[FILE]'],
  summary: 'Draw the modules and beans, as Mermaid, DOT, JSON or one HTML page',
  details: ABOUT_FILE,
  options: {
    format: { value: 'NAME', short: 'f', help: `${NAMES} (default: by --out, else mermaid)` },
    out: { value: 'FILE', short: 'o', help: 'Write to this file instead of stdout' },
    ...PLAN_OPTIONS,
  },

  run(call) {
    const out = call.value('out');
    const render = rendererFor(call.value('format'), out);
    return withPlan(call, call.operands[0], ({ plan }) => {
      const drawn = graphOf(plan);
      if (out === undefined) return void process.stdout.write(render(drawn));
      mkdirSync(dirname(out), { recursive: true });
      writeFileSync(out, render(drawn));
      note(`Wrote ${printable(out)}: ${counted(drawn.beans.length, 'bean')}.`);
    });
  },
};

function rendererFor(given: string | undefined, out: string | undefined): (graph: Graph) => string {
  if (given === undefined && out === undefined) return toMermaid;
  const format = FORMATS.find(({ name, extensions }) =>
    given ? name === given.toLowerCase() : extensions.includes(extname(out!).toLowerCase()),
  );
  if (format) return format.render;
  const fault = given ? `There is no format "${given}"` : `The name ${out} implies no format`;
  throw invalidArguments(`${fault}. Pass --format with one of ${NAMES}.`, graph);
}
