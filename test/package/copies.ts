import * as fs from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, succeed } from '../cli/shell.js';

/** An install takes what npm's cache has, and asks the registry for nothing that it does not need. */
export const QUICK = {
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** Copies the checkout, so that nothing is rebuilt under the other tests. */
function copyCheckout(copy: string, without: RegExp): string {
  const filter = (path: string) => !without.test(path.slice(CHECKOUT.length));
  fs.cpSync(CHECKOUT, copy, { recursive: true, filter });
  return copy;
}

/** Packs what is built now, and gives the tarball's path. */
export async function pack(folder: string): Promise<string> {
  const copy = copyCheckout(join(folder, 'packed'), /\/(node_modules|coverage|\.git)$/);
  // npm 10 runs `prepare` even with --ignore-scripts.
  await succeed(copy, ['npm', 'pkg', 'delete', 'scripts.prepare']);
  const name = await succeed(copy, ['npm', 'pack', '--silent', '--pack-destination', folder]);
  fs.rmSync(copy, { recursive: true });
  return join(folder, name.trim());
}

/** Commits the source, with nothing built, to a new repository, and gives its URL. */
export async function commit(folder: string): Promise<string> {
  const copy = copyCheckout(join(folder, 'repository'), /\/(node_modules|coverage|dist|\.git)$/);
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  await succeed(copy, [...git, 'init']);
  await succeed(copy, [...git, 'add', '--all']);
  await succeed(copy, [...git, 'commit', '--no-gpg-sign', '--message', 'Add the source']);
  return `git+file://${copy}`;
}
