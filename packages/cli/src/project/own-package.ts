import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readJson, type Manifest } from './manifest.js';

interface OwnManifest extends Manifest {
  readonly version: string;
  readonly bin: { readonly beanwire: string };
  readonly devDependencies: Readonly<Record<string, string>>;
  readonly engines: { readonly node: string };
}

/** The root of the copy of beanwire that is running. */
export const OWN_FOLDER = realpathSync(fileURLToPath(new URL('../../../..', import.meta.url)));

export function ownManifest(): OwnManifest {
  return readJson(join(OWN_FOLDER, 'package.json'));
}

/** The root of the copy of beanwire that code in `folder` imports. */
function copyUsedIn(folder: string): string | undefined {
  try {
    const manifest = createRequire(join(folder, 'index.js')).resolve('beanwire/package.json');
    return realpathSync(dirname(manifest));
  } catch {
    return undefined;
  }
}

/**
 * Lets the copy of beanwire that `folder` uses run the command, and gives its exit status; nothing
 * if that copy is this one. Only the copy whose decorators a project ran can read what they recorded.
 */
export function handOver(folder: string, argv: readonly string[]): number | undefined {
  const copy = copyUsedIn(folder);
  if (copy === undefined || copy === OWN_FOLDER) return undefined;
  const command = join(copy, readJson<OwnManifest>(join(copy, 'package.json')).bin.beanwire);
  return spawnSync(process.execPath, [command, ...argv], { stdio: 'inherit' }).status ?? 1;
}
