import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { BeanwireError } from 'beanwire';
import { shown } from './changes.js';
import { invalidName, parseClassName, parseName, type Name } from './name.js';

function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

/** Reads `billing/tax` as the name `tax` and a folder, which is always under `source`. */
export function place(
  text: string,
  kind: string,
  source: string,
  from: string,
): { name: Name; folder: string } {
  const steps = text.replace(/(?<=.)[\\/]$/, '').split(/[\\/]/);
  if (steps[0] === '' && steps.length > 1) throw invalidName(text, 'it is an absolute path');
  if (steps.includes('..')) throw invalidName(text, 'a path with ".." could lead out of src');
  const name = parseClassName(steps.pop()!, kind);

  const base = isWithin(source, from) ? from : source;
  const folders = steps.filter((step) => step !== '.');
  if (folders[0] === 'src' && !isWithin(source, from)) folders.shift();
  const folder = folders.reduce(
    (parent, step) => join(parent, existsSync(join(parent, step)) ? step : parseName(step).kebab),
    base,
  );
  // A module needs a folder to be the nearest module of. Others get one unless told where to go.
  const isModule = kind === 'module' || kind === 'resource';
  const ownFolder = isModule ? basename(folder) !== name.kebab : base === source && !steps.length;
  return { name, folder: ownFolder ? join(folder, name.kebab) : folder };
}

/** The module file in `folder`, else in the closest folder above it, up to `source`. */
export function nearestModule(folder: string, source: string): string {
  const isFolder = existsSync(folder) && statSync(folder).isDirectory();
  const files = isFolder
    ? readdirSync(folder).filter((file) => /\.module\.[cm]?ts$/.test(file))
    : [];
  const main = files.find((file) => [basename(folder), 'app'].includes(file.split('.')[0]!));
  if (main ?? files.length === 1) return join(folder, main ?? files[0]!);
  if (files.length === 0 && folder !== source) return nearestModule(dirname(folder), source);
  const found = files.length === 0 ? 'no *.module.ts file' : `several modules: ${files.join(', ')}`;
  throw new BeanwireError(
    'CANNOT_REGISTER',
    `${shown(folder)} has ${found}. Nothing was written.\nFix: name the module with --module FILE, or pass --no-register.`,
  );
}
