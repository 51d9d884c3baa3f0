import { readArguments } from './read-arguments.js';
import { showTable } from './report/tables.js';
import { SUITES } from './suites/index.js';

const { suites, settings, nodeVersion } = readArguments();
console.log(`Node ${nodeVersion}, ${settings.load.name}`);
for (const name of suites) {
  for (const table of await SUITES.get(name)!(settings)) {
    if (table.rows.length > 0) console.log(`\n${table.title}\n\n${showTable(table)}`);
  }
}
