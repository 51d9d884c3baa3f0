import { fileURLToPath, pathToFileURL } from 'node:url';
import { scanFailed } from '../errors/declaration-problems.js';
import { isClass, type Class } from '../model/token.js';
import { factsOf } from './facts.js';

const SOURCE = /\.[cm]?[jt]s$/;
const NOT_CODE = /\.(d|test|spec)\.[cm]?[jt]s$|(^|\/)(node_modules\/|\.)/;
const STALLED =
  'it never finishes loading. If it is, or imports, the file that awaits scan(), move it out of the folder.';

/**
 * Imports every file under a folder, and returns the decorated classes that they export, in path
 * order. Modules are left out, as are declaration files, tests, dot files and `node_modules`.
 */
export async function scan(folder: URL | string): Promise<Class[]> {
  const { readdir, stat } = await import('node:fs/promises');
  const root = folder instanceof URL || folder.startsWith('file:') ? fileURLToPath(folder) : folder;
  const entries = await readdir(root, { recursive: true }).catch((cause: unknown) => {
    throw scanFailed(root, cause);
  });
  const paths = new Set(entries.map((path) => path.replaceAll('\\', '/')).toSorted());
  const found = new Set<Class>();
  for (const path of paths) {
    const compiledBeside = path.endsWith('ts') && paths.has(path.replace(/ts$/, 'js'));
    if (!SOURCE.test(path) || NOT_CODE.test(path) || compiledBeside) continue;
    const file = `${root}/${path}`;
    // A folder may be named like a script. If `stat` fails, so does the import, which says why.
    if ((await stat(file).catch(() => undefined))?.isDirectory()) continue;
    for (const value of await exportsOf(file)) {
      const facts = isClass(value) ? factsOf(value) : undefined;
      if (facts?.marked && !facts.module) found.add(value as Class);
    }
  }
  return [...found];
}

async function exportsOf(file: string): Promise<unknown[]> {
  // A file that awaits this scan cannot finish loading. Node would exit with no word of why.
  let onStall!: () => void;
  const stalled = new Promise<never>((_, reject) => (onStall = () => reject(new Error(STALLED))));
  process.once('beforeExit', onStall);
  try {
    return Object.values(
      (await Promise.race([import(pathToFileURL(file).href), stalled])) as object,
    );
  } catch (cause) {
    throw scanFailed(file, cause);
  } finally {
    process.off('beforeExit', onStall);
  }
}
