import { execSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BeanwireError } from 'beanwire';
import { readJson } from '../project/manifest.js';
import { printable } from '../terminal.js';

/** Where a new project gets beanwire from. */
export interface Origin {
  /** The value of its `beanwire` dependency. */
  readonly spec: string;
  /** A tarball to keep in the project, by its path there. */
  readonly vendored?: readonly [path: string, bytes: Buffer];
}

interface Lock {
  readonly packages?: Readonly<Record<string, { readonly resolved?: string }>>;
}

/** What `--from` names. A path is made absolute, because npm would read it from the new folder. */
export function givenOrigin(spec: string): Origin {
  const path = pathIn(spec, process.cwd());
  if (fs.existsSync(path)) return { spec: `file:${path}` };
  if (!/^(file:|\.{0,2}[\\/]|[a-z]:[\\/])|^[^:]*\.(tgz|tar|tar\.gz)$/i.test(spec)) return { spec };
  throw new BeanwireError(
    'INVALID_ARGUMENTS',
    `--from names ${printable(path)}, which does not exist.`,
  );
}

/** Where the copy of beanwire in `folder` came from. */
export function originOf(folder: string): Origin {
  const modules = dirname(folder);
  if (basename(modules) !== 'node_modules') return { spec: `file:${folder}` };

  const lock = join(modules, '.package-lock.json');
  const installed = fs.existsSync(lock) ? readJson<Lock>(lock).packages : undefined;
  const resolved = installed?.[`node_modules/${basename(folder)}`]?.resolved;
  if (resolved && !resolved.startsWith('file:')) return { spec: resolved };
  const path = resolved && pathIn(resolved, dirname(modules));
  if (path && fs.existsSync(path)) return { spec: `file:${path}` };

  // A global install records no origin, and a tarball may be gone. This copy is still here.
  const [name, bytes] = repack(folder);
  return { spec: `file:vendor/${name}`, vendored: [`vendor/${name}`, bytes] };
}

function pathIn(spec: string, base: string): string {
  return spec.startsWith('file://')
    ? fileURLToPath(spec)
    : resolve(base, spec.replace(/^file:/, ''));
}

function repack(folder: string): [name: string, bytes: Buffer] {
  const copy = fs.mkdtempSync(join(tmpdir(), 'beanwire-'));
  try {
    const filter = (path: string): boolean => path !== join(folder, 'node_modules');
    fs.cpSync(folder, copy, { recursive: true, filter });
    // npm 10 runs `prepare` even with --ignore-scripts, and an installed copy has no compiler.
    const manifest = join(copy, 'package.json');
    fs.writeFileSync(
      manifest,
      JSON.stringify({ ...readJson<object>(manifest), scripts: {} }, null, 2),
    );
    execSync('npm pack --pack-destination .', { cwd: copy, stdio: 'pipe' });
    const name = fs.readdirSync(copy).find((file) => file.endsWith('.tgz'))!;
    return [name, fs.readFileSync(join(copy, name))];
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}
