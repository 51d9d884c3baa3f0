import { readFileSync, writeFileSync } from 'node:fs';
import { drawChart } from './chart.js';
import { savedRuns } from './saved-results.js';
import { figures, launches, losses, machine, targets } from './sections.js';

const PAGE = new URL('../../../docs/performance.md', import.meta.url);
const CHART = new URL('performance.svg', PAGE);

/** From `<!-- bench: NAME -->` to `<!-- end -->`. The name is a section's, or a table's id. */
const GENERATED = /(<!-- bench: ([\w-]+) -->).*?(<!-- end -->)/gs;
const SECTIONS = new Map([
  ['targets', targets],
  ['losses', losses],
  ['launches', launches],
  ['machine', machine],
]);

/** Rewrites the chart and the generated parts of the page from the saved results. */
export function writePage(): void {
  const runs = savedRuns();
  if (runs.length === 0) throw new Error('No results are saved. Run with --save first.');
  const page = readFileSync(PAGE, 'utf8').replaceAll(
    GENERATED,
    (_, start: string, name: string, end: string) =>
      [start, SECTIONS.get(name)?.(runs) ?? figures(runs, name), end].join('\n\n'),
  );
  writeFileSync(PAGE, page);
  writeFileSync(CHART, drawChart(runs[0]!));
}
