import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Results } from '../results.js';

const FOLDER = new URL('../../results/', import.meta.url);

export function majorOf({ node }: Results): number {
  return Number.parseInt(node);
}

/** Gives the file's URL. */
export function writeResults(name: string, results: Results): URL {
  const file = new URL(`${name}.json`, FOLDER);
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toPrecision(5)) : value;
  // Each list of samples goes on one line.
  const text = JSON.stringify(results, rounded, 2).replaceAll(/\[[\d\s,.e+-]+\]/g, (list) =>
    list.replaceAll(/\s/g, ''),
  );
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, `${text}\n`);
  return file;
}

/** A file names one machine, so this exits if the run is on another. */
export function refuseMixedMachines(run: Results): void {
  const saved = savedFor(run);
  if (!saved || saved.machine === run.machine) return;
  console.error(
    `The saved results for Node ${majorOf(run)} are from another machine: ${saved.machine}. To start again on this one, delete bench/results/node-*.json, and save a run of every suite.`,
  );
  process.exit(2);
}

/** Keeps a run. The tables of suites that it left out stay as they were. */
export function save(results: Results): void {
  const earlier = savedFor(results)?.tables ?? [];
  const tables = new Map([...earlier, ...results.tables].map((table) => [table.id, table]));
  writeResults(`node-${majorOf(results)}`, { ...results, tables: [...tables.values()] });
}

function savedFor(run: Results): Results | undefined {
  return savedRuns().find((saved) => majorOf(saved) === majorOf(run));
}

/** One for each version of Node, oldest first. */
export function savedRuns(): Results[] {
  return (existsSync(FOLDER) ? readdirSync(FOLDER) : [])
    .filter((name) => /^node-\d+\.json$/.test(name))
    .map((name) => JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8')) as Results)
    .toSorted((a, b) => majorOf(a) - majorOf(b));
}
