import { fileURLToPath } from 'node:url';
import { describeRun } from './describe-run.js';
import { readArguments } from './read-arguments.js';
import { refuseMixedMachines, save, writeResults } from './report/saved-results.js';
import { targets } from './report/sections.js';
import { showTable } from './report/tables.js';
import { writePage } from './report/write-page.js';
import type { Results } from './results.js';
import type { Settings } from './settings.js';
import { SUITES } from './suites/index.js';

/** Adds the suites' tables to `results`. */
async function run(suites: readonly string[], settings: Settings, results: Results): Promise<void> {
  console.log(`Node ${results.node}, ${results.loadTool}; ${results.machine}`);
  for (const name of suites) {
    for (const table of await SUITES.get(name)!(settings)) {
      if (table.rows.length === 0) continue;
      results.tables.push(table);
      console.log(`\n${table.title}\n\n${showTable(table)}`);
    }
  }
  const verdict =
    settings.scale < 1
      ? 'Everything works. The figures of a smoke run mean nothing.'
      : targets([results]);
  console.log(
    `\n${verdict}\n\nEvery sample is in ${fileURLToPath(writeResults('latest', results))}`,
  );
}

/** Only the suites know their contenders, so a wrong name shows only after they have run. */
function refuseUnknownNames({ tables }: Results, { only = [] }: Settings): void {
  const measured = new Set(
    tables.flatMap(({ rows, partsOf }) => partsOf ?? rows.map(({ name }) => name)),
  );
  for (const name of only.filter((one) => !measured.has(one))) {
    console.error(
      `These suites measured no contender "${name}". docs/performance.md has the names.`,
    );
    process.exitCode = 2;
  }
}

const { suites, settings, action } = readArguments();
if (action !== 'report') {
  const results = describeRun(settings);
  if (action === 'save') refuseMixedMachines(results);
  await run(suites, settings, results);
  refuseUnknownNames(results, settings);
  if (action === 'save') save(results);
}
if (action !== 'print') writePage();
