import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BeanwireError } from 'beanwire';
import { messageOf } from '../terminal.js';

type Specs = Readonly<Record<string, string>>;

/** What the command reads from a `package.json`. */
export interface Manifest {
  readonly scripts?: Specs;
  readonly dependencies?: Specs;
  readonly devDependencies?: Specs;
  readonly beanwire?: unknown;
}

export interface Project {
  readonly folder: string;
  readonly manifest: Manifest;
}

export function readJson<T>(file: string): T {
  try {
    // npm accepts a byte-order mark, which the decoder drops.
    const value: unknown = JSON.parse(new TextDecoder().decode(readFileSync(file)));
    if (typeof value !== 'object' || value === null) throw new Error('it holds no object');
    return value as T;
  } catch (error) {
    throw new BeanwireError('INVALID_PROJECT', `${file} cannot be read: ${messageOf(error)}`);
  }
}

/** The package that `folder` is in. */
export function findProject(folder: string): Project | undefined {
  const file = join(folder, 'package.json');
  if (existsSync(file)) return { folder, manifest: readJson<Manifest>(file) };
  return dirname(folder) === folder ? undefined : findProject(dirname(folder));
}

export function currentProject(): Project {
  const project = findProject(process.cwd());
  if (project) return project;
  throw new BeanwireError(
    'NO_PROJECT',
    `There is no package.json in ${process.cwd()} or above it.\nFix: run this inside a project, or make one with "beanwire new NAME".`,
  );
}
