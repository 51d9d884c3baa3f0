import * as fs from 'node:fs';
import { dirname, relative } from 'node:path';
import { BeanwireError } from 'beanwire';
import { messageOf } from '../terminal.js';

/** What a command means to write. Paths are absolute. */
export interface Changes {
  readonly created: ReadonlyMap<string, string | Buffer>;
  readonly edited?: Edit;
}

export interface Edit {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** `after`, in the file's encoding. */
  readonly bytes: Buffer;
}

/** A path as the user would type it from here. */
export function shown(path: string): string {
  return relative(process.cwd(), path) || '.';
}

export function refuseToOverwrite({ created }: Changes): void {
  const taken = [...created.keys()].filter(isTaken).map(shown);
  if (taken.length === 0) return;
  throw new BeanwireError(
    'FILE_EXISTS',
    `${taken.join(', ')} already exist${taken.length === 1 ? 's' : ''}. Nothing was written.`,
  );
}

/** Unlike `existsSync`, counts a link that leads nowhere. */
function isTaken(path: string): boolean {
  try {
    return Boolean(fs.lstatSync(path));
  } catch {
    return false;
  }
}

/** Writes all of the changes, or none. */
export function apply({ created, edited }: Changes): void {
  const undo: (() => void)[] = [];

  function makeFolder(folder: string): void {
    if (fs.existsSync(folder)) return;
    makeFolder(dirname(folder));
    fs.mkdirSync(folder);
    undo.push(() => fs.rmdirSync(folder));
  }

  function create(path: string, content: string | Buffer): void {
    makeFolder(dirname(path));
    const file = fs.openSync(path, 'wx');
    undo.push(() => fs.rmSync(path));
    try {
      fs.writeFileSync(file, content);
    } finally {
      fs.closeSync(file);
    }
  }

  // By renaming, so that a full disk cannot leave the user with half of their module.
  function replace(path: string, content: Buffer): void {
    fs.accessSync(path, fs.constants.W_OK);
    const draft = `${path}.${process.pid}.tmp`;
    create(draft, content);
    fs.chmodSync(draft, fs.statSync(path).mode);
    fs.renameSync(draft, path);
  }

  try {
    for (const [path, content] of created) create(path, content);
    if (edited) replace(fs.realpathSync(edited.path), edited.bytes);
  } catch (error) {
    for (const step of undo.toReversed()) step();
    throw new BeanwireError('WRITE_FAILED', `${messageOf(error)}\nNothing was changed.`);
  }
}
