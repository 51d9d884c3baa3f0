// The parts of docs/performance.md that are made from results. Each takes the runs, oldest Node first.
import { ratioOf, type Results, type Row, type Table } from '../results.js';
import { EFFORTS } from '../settings.js';
import { majorOf } from './saved-results.js';
import { cells, headings, markdown } from './tables.js';
import { boundOf, outcomeOf, rowsOf, TARGETS } from './targets.js';

const nodeName = (run: Results): string => `Node ${majorOf(run)}`;

export function targets(runs: readonly Results[]): string {
  const lines = TARGETS.filter((target) => runs.some((run) => outcomeOf(target, run))).map(
    (target) => [target.text, boundOf(target), ...runs.map((run) => outcomeOf(target, run) ?? '')],
  );
  if (lines.length === 0)
    return 'No target was measured: each needs both of the rows that it compares.';
  return markdown([['', 'Target', ...runs.map(nodeName)], ...lines]);
}

/** One table of results, with each run's columns beside the last one's. */
export function figures(runs: readonly Results[], id: string): string {
  const found = runs.flatMap((run) =>
    run.tables.filter((table) => table.id === id).map((table) => ({ run, table })),
  );
  const first = found[0]?.table;
  if (!first) return 'Not measured.';
  const head = found.flatMap(({ run, table }) =>
    headings(table).map((text, column) => (column === 0 ? `${nodeName(run)}: ${text}` : text)),
  );
  const lines = first.rows.map(({ name }) => [
    name,
    ...found.flatMap(({ table }) => {
      const row = table.rows.find((other) => other.name === name);
      return row ? cells(table, row) : headings(table).map(() => '');
    }),
  ]);
  return markdown([[first.title, ...head], ...lines]);
}

/** Every peer whose median is ahead of beanwire's, in any run. Instructions and profiles only explain a loss. */
export function losses(runs: readonly Results[]): string {
  const results = everyTable(runs).filter(
    ({ unit, partsOf }) => unit !== 'instructions' && !partsOf,
  );
  const lines = results.flatMap(({ id, title, rows }) =>
    rows
      .filter(({ name }) => !name.startsWith('beanwire'))
      .flatMap(({ name }) => {
        const leads = runs.map(({ tables }) =>
          leadOf(
            name,
            tables.find((table) => table.id === id),
          ),
        );
        const shown = leads.map((lead = 0) => (lead >= 1.005 ? `${lead.toFixed(2)}×` : ''));
        return shown.some(Boolean) ? [[title, name, ...shown]] : [];
      }),
  );
  return markdown([['Work', 'Ahead of beanwire', ...runs.map(nodeName)], ...lines], 2);
}

/** One of each id, since a run may have left a suite out. */
function everyTable(runs: readonly Results[]): Table[] {
  const tables = runs.flatMap((run) => run.tables);
  return tables.filter((table) => tables.find(({ id }) => id === table.id) === table);
}

/** How many times better a peer did than beanwire with the same logger. */
function leadOf(peer: string, table: Table | undefined): number | undefined {
  const named = (wanted: string): Row | undefined =>
    table?.rows.find(({ name }) => name === wanted);
  const theirs = named(peer);
  const ours = named(peer.endsWith('logger on') ? 'beanwire, logger on' : 'beanwire');
  if (!theirs || !ours) return undefined;
  return (table!.better === 'higher' ? ratioOf(theirs, ours) : ratioOf(ours, theirs)).median;
}

/** The lowest and the highest median of one launch, for each target of throughput. */
export function launches(runs: readonly Results[]): string {
  const lines = TARGETS.filter(({ text }) => text.includes('throughput')).map((target) => [
    target.text,
    ...runs.map((run) => {
      const [ours, other] = rowsOf(target, run);
      if (!ours || !other) return '';
      const medians = Array.from(
        { length: EFFORTS.full.launches },
        (_, launch) => ratioOf(ofLaunch(ours, launch), ofLaunch(other, launch)).median,
      );
      return `${Math.min(...medians).toFixed(2)}–${Math.max(...medians).toFixed(2)}`;
    }),
  ]);
  return markdown([['', ...runs.map(nodeName)], ...lines]);
}

function ofLaunch(row: Row, launch: number): Row {
  const { rounds } = EFFORTS.full;
  return { ...row, samples: row.samples.slice(launch * rounds, (launch + 1) * rounds) };
}

export function machine(runs: readonly Results[]): string {
  const lines = runs.map(({ node, date, machine: hardware, loadTool }) => [
    node,
    date,
    hardware,
    loadTool,
  ]);
  const versions = Object.entries(runs[0]!.versions).map(([name, version]) => `${name} ${version}`);
  return `${markdown([['Node', 'Date', 'Machine', 'Load'], ...lines], 4)}\n\nVersions: ${versions.join(', ')}.`;
}
