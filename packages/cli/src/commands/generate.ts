import { join, resolve } from 'node:path';
import { invalidArguments, type Command } from '../command.js';
import { didYouMean } from '../did-you-mean.js';
import { apply, type Changes } from '../generate/changes.js';
import { planChanges } from '../generate/plan-changes.js';
import { showChanges } from '../generate/show-changes.js';
import { isKind, KINDS } from '../generate/templates/generators.js';
import { currentProject, type Manifest } from '../project/manifest.js';
import { handOver } from '../project/own-package.js';
import { note, print } from '../terminal.js';

export const generate: Command = {
  name: 'generate',
  alias: 'g',
  operands: ['KIND', 'NAME'],
  summary: 'Write a class and its test, and register it in the nearest module',
  details: [
    `KIND is one of: ${KINDS.join(', ')}.`,
    'NAME may start with folders under src, as in billing/tax. No file is ever overwritten.',
  ].join('\n'),
  options: {
    'dry-run': { short: 'd', help: 'Show the change, and write nothing' },
    module: { value: 'FILE', short: 'm', help: 'Register in this module, not in the nearest' },
    'no-register': { help: 'Change no module' },
    'no-test': { help: 'Write no test' },
  },

  run(call) {
    const { folder, manifest } = currentProject();
    // The project's own version knows which code compiles against it.
    const status = handOver(folder, call.argv);
    if (status !== undefined) return status;

    const [kind = '', name = ''] = call.operands;
    if (!isKind(kind)) {
      const hint = didYouMean(kind, KINDS) || ` The kinds are ${KINDS.join(', ')}.`;
      throw invalidArguments(`There is no kind "${kind}".${hint}`, generate);
    }
    const module = call.value('module');
    if (module && call.has('no-register'))
      throw invalidArguments('--module and --no-register contradict each other.', generate);

    const changes = planChanges({
      kind,
      name,
      source: join(folder, 'src'),
      from: process.cwd(),
      tests: !call.has('no-test'),
      module: call.has('no-register') ? false : module && resolve(module),
    });
    const dryRun = call.has('dry-run');
    if (!dryRun) apply(changes);
    print(showChanges(changes, dryRun));
    if (dryRun) note('\nThis was a dry run: nothing was written.');
    for (const line of missingInstalls(changes, manifest)) note(`The new files need: ${line}`);
    return 0;
  },
};

const INSTALLS = {
  zod: 'npm install zod',
  vitest: 'npm install --save-dev vitest',
  supertest: 'npm install --save-dev supertest @types/supertest',
};

function missingInstalls({ created }: Changes, manifest: Manifest): string[] {
  const listed = { ...manifest.dependencies, ...manifest.devDependencies };
  const code = [...created.values()].join('');
  return Object.entries(INSTALLS)
    .filter(([name]) => code.includes(` from '${name}'`) && !(name in listed))
    .map(([, line]) => line);
}
