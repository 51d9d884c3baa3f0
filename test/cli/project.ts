import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { CHECKOUT, succeed } from './shell.js';

export const BEANWIRE = [process.execPath, join(CHECKOUT, 'packages/cli/bin/beanwire.js')];

/** Scaffolds `parent/shop`, and links what it depends on from the checkout: no install is needed. */
export async function scaffold(parent: string): Promise<string> {
  await succeed(parent, [...BEANWIRE, 'new', 'shop']);
  const folder = join(parent, 'shop');
  const manifest = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
  for (const name of [
    '.bin',
    ...Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }),
  ]) {
    const link = join(folder, 'node_modules', name);
    fs.mkdirSync(dirname(link), { recursive: true });
    fs.symlinkSync(join(CHECKOUT, 'node_modules', name), link);
  }
  return folder;
}
