import { expect, it } from 'vitest';
import { entryPoints, exportsOf, sources, statementsOf } from './tree.js';

const CORE = 'packages/core/src/';
const imports = sources.flatMap((file) =>
  statementsOf(file, 'import').map((one) => ({ file, ...one })),
);
const folderOf = (file: string) => file.slice(CORE.length).split('/')[0];
const packageOf = (file: string) => file.split('/')[1];
const describe = ({ file, from }) => `${file} imports ${from}`;

it.each([
  ['model', []],
  ['errors', ['model']],
  ['declare', ['model', 'errors']],
  ['plan', ['model', 'errors', 'declare']],
  ['run', ['model', 'errors']],
])('lets core/%s import only %j', (folder, allowed: string[]) => {
  const own = imports.filter(
    ({ file, from }) => file.startsWith(`${CORE}${folder}/`) && from.startsWith(CORE),
  );
  expect(own.length).toBeGreaterThan(0);
  expect(
    own.filter(({ from }) => ![folder, ...allowed].includes(folderOf(from))).map(describe),
  ).toEqual([]);
});

it('builds the services on what the entry points export', () => {
  const exported = [entryPoints.beanwire, entryPoints['beanwire/extension']].flatMap(exportsOf);
  const isPublic = (name: string, from: string) =>
    exported.some((one) => one.name === name && one.from === from);
  const used = imports
    .filter(
      ({ file, from }) =>
        file.startsWith(`${CORE}services/`) &&
        from.startsWith(CORE) &&
        folderOf(from) !== 'services',
    )
    .flatMap(({ file, from, names }) => names.map((name) => ({ file, from, name })));
  expect(used.length).toBeGreaterThan(0);
  expect(used.filter(({ name, from }) => !isPublic(name, from))).toEqual([]);
});

it('lets no package reach into another, and keeps HTTP out of core', () => {
  const crossing = imports.filter(({ file, from }) =>
    from.startsWith('packages/')
      ? packageOf(from) !== packageOf(file)
      : packageOf(file) === 'core' && /^(?:beanwire|#http|fastify|node:http)/.test(from),
  );
  expect(crossing.map(describe)).toEqual([]);
});
