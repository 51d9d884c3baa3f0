import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { pages, read, root, sources } from './tree.js';

const prose = (page: string) => read(page).replaceAll(/```[^]*?```/g, '');

function anchorsOf(page: string): string[] {
  return [...prose(page).matchAll(/^#+ (.+)$/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

it.each(pages)('%s links only to what exists', (page) => {
  const links = [...prose(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link = '']) => link);
  const broken = links.filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(page, '..', path) : page;
    return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

it('lists every page in the README', () => {
  const readme = read('README.md');
  expect(pages.slice(1).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});

it('has one row in docs/errors.md for each code in the source, and no other', () => {
  // A code is a quoted name in capitals. Node and Fastify prefix theirs; the rest left out are not codes.
  const CODE = /'((?!ERR_|FST_|HPE_|APP_|BEANWIRE_|NO_COLOR)[A-Z]+(?:_[A-Z]+)+)'/g;
  const used = new Set(
    sources.flatMap((file) => [...read(file).matchAll(CODE)].map(([, code = '']) => code)),
  );
  const listed = [...read('docs/errors.md').matchAll(/^\| `([A-Z_]+)` +\|/gm)].map(
    ([, code = '']) => code,
  );
  expect(listed.toSorted()).toEqual([...used].toSorted());
});
