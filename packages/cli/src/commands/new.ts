import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { BeanwireError } from 'beanwire';
import type { Command } from '../command.js';
import { apply, refuseToOverwrite, shown } from '../generate/changes.js';
import { invalidName, parseName } from '../generate/name.js';
import { showChanges } from '../generate/show-changes.js';
import { OWN_FOLDER } from '../project/own-package.js';
import { givenOrigin, originOf } from '../scaffold/origin.js';
import { projectFiles } from '../scaffold/project-files.js';
import { SOURCE_FILES } from '../scaffold/source-files.js';
import { note, print } from '../terminal.js';

export const create: Command = {
  name: 'new',
  operands: ['NAME'],
  summary: 'Write a service that runs at once, with its tests',
  details: [
    'NAME is a new or empty folder: shop, services/shop, or "." for this one.',
    'The service depends on the beanwire that made it: its tarball, git URL or folder.',
  ].join('\n'),
  options: {
    from: { value: 'SPEC', help: 'Depend on this beanwire instead: a path, URL or version' },
    'dry-run': { short: 'd', help: 'List the files, and write nothing' },
  },

  run(call) {
    const { name, folder } = target(call.operands[0]!);
    const from = call.value('from');
    const { spec, vendored } = from ? givenOrigin(from) : originOf(OWN_FOLDER);
    const files = Object.entries<string | Buffer>({ ...projectFiles(name, spec), ...SOURCE_FILES });
    if (vendored) files.push([...vendored]);

    const changes = { created: new Map(files.map(([file, text]) => [join(folder, file), text])) };
    refuseToOverwrite(changes);
    if (!call.has('dry-run')) apply(changes);
    print(showChanges(changes));
    if (call.has('dry-run')) return note('\nThis was a dry run: nothing was written.');

    const path = shown(folder);
    const enter =
      path === '.' ? [] : [`cd ${/^[\w./\\-]+$/.test(path) ? path : JSON.stringify(path)}`];
    print(['\nNext:', ...enter, 'npm install', 'npm run dev'].join('\n  '));
  },
};

/** A folder that exists keeps its spelling; a new one is spelt as its package is. */
function target(text: string): { name: string; folder: string } {
  if (text.trim() === '') throw invalidName(text, 'it has no letter');
  const typed = resolve(text);
  const name = parseName(basename(typed)).kebab;
  if (name === 'beanwire') throw invalidName(text, 'a package cannot depend on its own name');
  const folder = existsSync(typed) ? typed : join(dirname(typed), name);
  if (existsSync(folder) && !isEmptyFolder(folder))
    throw new BeanwireError(
      'FILE_EXISTS',
      `${folder} exists, and is not an empty folder. Nothing was written.`,
    );
  return { name, folder };
}

function isEmptyFolder(path: string): boolean {
  return statSync(path).isDirectory() && readdirSync(path).every((name) => name === '.git');
}
