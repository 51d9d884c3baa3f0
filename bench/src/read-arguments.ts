import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { autocannon, bestLoadTool } from './measure/load.js';
import { EFFORTS, type Settings } from './settings.js';
import { SUITES } from './suites/index.js';

const USAGE = `Usage: npm run bench -- [suite...] [options]

Suites: ${[...SUITES.keys()].join(', ')}. By default, all.

  --quick       one launch of each server, and fewer boots and starts
  --smoke       only long enough to see that everything works
  --only NAME   only the contenders of this name, such as "by hand"; repeatable
  --node PATH   run the contenders on this Node binary
  --autocannon  use autocannon even if wrk is installed
  --save        keep a full run's results, and rewrite docs/performance.md from them
  --report      measure nothing; rewrite docs/performance.md from the kept results`;

const OPTIONS = {
  quick: { type: 'boolean' },
  smoke: { type: 'boolean' },
  only: { type: 'string', multiple: true },
  node: { type: 'string' },
  autocannon: { type: 'boolean' },
  save: { type: 'boolean' },
  report: { type: 'boolean' },
  help: { type: 'boolean' },
} as const;

export interface Arguments {
  readonly suites: string[];
  readonly settings: Settings;
  readonly action: 'print' | 'save' | 'report';
}

/** Exits with the usage if they make no sense. */
export function readArguments(): Arguments {
  try {
    return parse();
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    return process.exit(2);
  }
}

function parse(): Arguments {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) {
    console.log(USAGE);
    process.exit(0);
  }
  const unknown = positionals.find((name) => !SUITES.has(name));
  if (unknown !== undefined) throw new Error(`There is no suite "${unknown}".`);
  if (values.save && (values.quick || values.smoke || values.only))
    throw new Error('--save keeps only full runs: leave out --quick, --smoke and --only.');

  // npm runs a script in the package's root, and says where it was called from.
  const node = values.node ? resolve(process.env['INIT_CWD'] ?? '', values.node) : process.execPath;
  const nodeVersion = /^v(\d+\.\d+\.\d+)/.exec(
    spawnSync(node, ['--version'], { encoding: 'utf8' }).stdout ?? '',
  )?.[1];
  if (!nodeVersion) throw new Error(`${node} is not a Node binary.`);

  return {
    suites: positionals.length > 0 ? [...new Set(positionals)] : [...SUITES.keys()],
    settings: {
      ...EFFORTS[values.smoke ? 'smoke' : values.quick ? 'quick' : 'full'],
      node,
      nodeVersion,
      load: values.autocannon ? autocannon : bestLoadTool(),
      only: values.only,
    },
    action: values.report ? 'report' : values.save ? 'save' : 'print',
  };
}
