import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { BEANWIRE } from '../cli/project.js';
import { CHECKOUT, LISTENING, scratchFolder, start, succeed } from '../cli/shell.js';
import { pack, QUICK } from './copies.js';

const TIMEOUT = 600_000;
const folder = scratchFolder();
const shop = join(folder, 'shop');
const NPX = ['npm', 'exec', '--no', '--', 'beanwire'];
const specIn = (project) =>
  JSON.parse(fs.readFileSync(join(project, 'package.json'), 'utf8')).dependencies.beanwire;
let tarball;

beforeAll(async () => void (tarball = await pack(folder)), TIMEOUT);

describe('the tarball', { timeout: TIMEOUT }, () => {
  it('passes publint', async () => {
    expect(
      await succeed(CHECKOUT, ['npm', 'exec', '--no', '--', 'publint', tarball, '--strict']),
    ).toContain('All good!');
  });

  it('has types that resolve, for every entry point', async () => {
    const report = await succeed(CHECKOUT, [
      'npm',
      'exec',
      '--no',
      '--',
      'attw',
      tarball,
      '--profile',
      'esm-only',
    ]);
    expect(report).toContain('beanwire/testing');
  });

  it('holds no tests, sample or build records', async () => {
    const files = (await succeed(folder, ['tar', '-tzf', tarball])).trim().split('\n');
    const wanted =
      /^package\/(package\.json|LICENSE|\w+\.md|docs\/.*\.(md|png|svg)|packages\/\w+\/(dist|src|bin|assets)\/.*)$/;
    expect(files.filter((file) => !wanted.test(file) || file.endsWith('.tsbuildinfo'))).toEqual([]);
  });
});

describe('a service made from the tarball', { timeout: TIMEOUT }, () => {
  beforeAll(async () => {
    await succeed(
      folder,
      ['npm', 'exec', '--yes', '--package', tarball, '--', 'beanwire', 'new', 'shop'],
      QUICK,
    );
    await succeed(shop, ['npm', 'install'], QUICK);
    await succeed(shop, [...NPX, 'generate', 'resource', 'invoices']);
    await succeed(shop, ['npm', 'run', 'build']);
  }, TIMEOUT);

  it('depends on that tarball', () => expect(specIn(shop)).toBe(`file:${tarball}`));

  it('is checked, listed and drawn with no argument', async () => {
    expect(await succeed(shop, [...NPX, 'check'])).toContain('No wiring problems');
    expect(await succeed(shop, [...NPX, 'routes'])).toMatch(
      /^POST +\/invoices +InvoicesController\.create/m,
    );
    expect(await succeed(shop, [...NPX, 'graph', '--format', 'html'])).toContain('InvoicesService');
  });

  it("is checked by its own copy of beanwire, when another's command is run", async () => {
    expect(await succeed(shop, [...BEANWIRE, 'check'])).toContain('6 routes');
  });

  it('passes its tests', async () => {
    expect(await succeed(shop, ['npm', 'test'], { NO_COLOR: '1' })).toContain(
      'Tests  4 passed (4)',
    );
  });

  it('serves its routes', async () => {
    const url = await start(shop, ['npm', 'start'], { PORT: '0' }).printed(LISTENING);
    const post = (name) =>
      fetch(`${url}/invoices`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ name }),
      });

    const hello = await fetch(`${url}/hello/Ada`, { headers: { 'accept-language': 'fr' } });
    expect(await hello.text()).toBe('Bonjour, Ada!');
    expect([(await post('March')).status, (await post('')).status]).toEqual([201, 400]);
    expect(await (await fetch(`${url}/invoices`)).json()).toEqual([
      { id: expect.any(String), name: 'March' },
    ]);
  });

  it('makes another that holds its own copy, once the tarball is gone', async () => {
    fs.rmSync(tarball);
    const other = join(folder, 'other');
    await succeed(shop, [...NPX, 'new', other]);
    expect(specIn(other)).toMatch(/^file:vendor\/beanwire-.*\.tgz$/);
    await succeed(other, ['npm', 'install'], QUICK);
    expect(await succeed(other, [...NPX, 'check'])).toContain('No wiring problems');
  });
});
