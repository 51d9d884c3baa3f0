import { pathToFileURL } from 'node:url';
import { BeanwireError, type ModuleRef } from 'beanwire';
import { shown } from '../generate/changes.js';
import { messageOf, printError } from '../terminal.js';
import type { Root } from './find-root.js';

type Exports = Readonly<Record<string, unknown>>;

/** Gives the root module and the mounts that a built file exports. */
export async function importRoot({
  file,
  exportName,
}: Root): Promise<{ module: ModuleRef; mounts: Record<string, ModuleRef> | undefined }> {
  const exported = await load(file);
  const names = exportName === undefined ? ['AppModule', 'default'] : [exportName];
  const module = names.map((name) => exported[name]).find(isModuleRef);
  if (module)
    return { module, mounts: exported['mounts'] as Record<string, ModuleRef> | undefined };

  const others = Object.keys(exported).filter((name) => isModuleRef(exported[name]));
  const fix =
    others.length > 0
      ? `pass --export with one of ${others.join(', ')}`
      : 'name the file that exports the root module';
  throw new BeanwireError(
    'ROOT_NOT_FOUND',
    `${shown(file)} exports no module called ${names[0]}.\nFix: ${fix}.`,
  );
}

/** Whether it has the shape of one. The planner checks the rest. */
function isModuleRef(value: unknown): value is ModuleRef {
  return typeof value === 'function' || typeof (value as Exports | null)?.['module'] === 'function';
}

async function load(file: string): Promise<Exports> {
  // What the project prints as it loads must not end up in `graph --format json > file`.
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.setSourceMapsEnabled(true);
  // Otherwise a file that calls `process.exit(0)` would pass `check` unchecked.
  const onExit = (): void => {
    printError('LOAD_FAILED', `Importing ${shown(file)} ended the process.`);
    process.exitCode = 1;
  };
  process.once('exit', onExit);
  try {
    const exported = (await Promise.race([
      import(pathToFileURL(file).href),
      onceIdle(),
    ])) as Exports;
    // Node cannot always see the names that a CommonJS file exports.
    return typeof exported['default'] === 'object'
      ? { ...exported['default'], ...exported }
      : exported;
  } catch (error) {
    throw new BeanwireError(
      'LOAD_FAILED',
      `Importing ${shown(file)} failed: ${messageOf(error)}${placeOf(error)}`,
    );
  } finally {
    process.stdout.write = write;
    process.off('exit', onExit);
  }
}

/** Rejects when Node has nothing left to do, where it would otherwise exit without a word. */
function onceIdle(): Promise<never> {
  return new Promise((_, reject) => {
    process.once('beforeExit', () => reject(new Error('a top-level await never settles')));
  });
}

/** The first line of the user's own code in an error's stack. */
function placeOf(error: unknown): string {
  const frame = (error instanceof Error ? (error.stack ?? '') : '')
    .split('\n')
    .find((line) => /^\s+at .*:\d+:\d+/.test(line) && !/node:|node_modules|import-root/.test(line));
  const place = frame && /(?:\(|at )(?:file:\/\/)?([^(]+:\d+):\d+\)?$/.exec(frame)?.[1];
  return place ? `\nIt was thrown from ${shown(place)}.` : '';
}
