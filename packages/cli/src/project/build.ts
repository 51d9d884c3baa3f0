import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Project } from './manifest.js';

/** Set while the build script runs, in case that script calls the command in turn. */
const BUILDING = 'BEANWIRE_BUILDING';

export function canBuild({ folder, manifest }: Project): boolean {
  return manifest.scripts?.['build'] !== undefined && process.env[BUILDING] !== folder;
}

/** Runs the project's `build` script, with its output on stderr. Tells whether it passed. */
export async function build({ folder }: Project): Promise<boolean> {
  // A shell, because on Windows npm is a batch file.
  const child = spawn('npm run --silent build', {
    cwd: folder,
    env: { ...process.env, [BUILDING]: folder },
    shell: true,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  const [status] = await once(child, 'exit');
  return status === 0;
}

/** Whether a file is part of no build: a test, or an editor's scratch file. */
export function isOutsideBuild(name: string): boolean {
  return /^[.#]|~$|\.(test|spec)\.\w+$/.test(name);
}

/** Whether `src` has changed since the folder that holds `builtFile` was last written to. */
export function isStale({ folder }: Project, builtFile: string): boolean {
  if (!existsSync(builtFile)) return true;
  const [output = '', ...inside] = relative(folder, builtFile).split(sep);
  if (output === 'src' || inside.length === 0) return false;
  const settings = readdirSync(folder).filter((name) => /^tsconfig.*\.json$/.test(name));
  const built = lastChange(join(folder, output));
  return ['src', ...settings].some((name) => lastChange(join(folder, name)) > built);
}

/** A folder's own time counts too: it is the only trace of a file that was deleted. */
function lastChange(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return readdirSync(path)
    .filter((name) => name === '.tsbuildinfo' || !isOutsideBuild(name))
    .reduce((latest, name) => Math.max(latest, lastChange(join(path, name))), stats.mtimeMs);
}
