import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { BEANWIRE, scaffold } from './project.js';
import { run, scratchFolder, succeed, writeFiles } from './shell.js';

const APP = `
import { Injectable, Module, PostConstruct, Profile, RequestScope } from 'beanwire';
import { Controller, Get, UseGuards } from 'beanwire/http';

console.log('printed while loading');
setInterval(() => {}, 1000);

@Injectable() @Profile('!prod') class Mailer {}
@Injectable() @Profile('!prod') class Ledger {}
@RequestScope() class Account { @PostConstruct() async load() {} }
@Injectable() class Staff { canActivate() { return true; } }

@Controller('orders')
class Orders {
  constructor(mailer: Mailer, ledger: Ledger, account: Account) { process.exit(9); }
  @Get() @UseGuards(Staff) list() {}
}
@Controller('stats') class Stats { @Get() show() {} }

@Module({ controllers: [Orders], providers: [Mailer, Ledger, Account] }) export class AppModule {}
@Module({ controllers: [Stats] }) class AdminModule {}
export const mounts = { '/admin': AdminModule };

@Module({ providers: [Staff] }) class Other {}
@Module({ imports: [Other], providers: [Staff] }) export class Doubled {}
`;

const parent = scratchFolder();
let shop;
const beanwire = (...args) => run(shop, [...BEANWIRE, ...args]);

beforeAll(async () => {
  shop = await scaffold(parent);
  writeFiles(shop, { 'src/app.module.ts': APP });
  await succeed(shop, ['npm', 'run', 'build']);
});

describe('check', () => {
  it('passes good wiring without running a constructor', async () => {
    expect(await beanwire('check')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^No wiring problems .* 2 routes/),
    });
  });

  it('reports every problem of the given profiles, and fails', async () => {
    const { status, stdout, stderr } = await beanwire('check', '--profiles', 'prod,eu');
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/2 wiring problems[^]*needs Mailer[^]*needs Ledger/);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('reads BEANWIRE_PROFILES', async () => {
    const { stderr } = await run(shop, [...BEANWIRE, 'check'], { BEANWIRE_PROFILES: 'prod' });
    expect(stderr).toContain('2 wiring problems');
  });

  it('fails on a warning only with --strict', async () => {
    expect(await beanwire('check', '-e', 'Doubled')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('warning '),
    });
    expect((await beanwire('check', '-e', 'Doubled', '--strict')).status).toBe(1);
  });

  it.each([
    ['src/app.module.ts', undefined, /ROOT_NOT_FOUND .* is TypeScript/],
    ['absent.js', undefined, /ROOT_NOT_FOUND .* does not exist/],
    ['other.js', 'export class Shop {}', /pass --export with one of Shop/],
    [
      'throws.js',
      '\nthrow new Error("no key")',
      /LOAD_FAILED .* no key\nIt was thrown from throws.js:2\./,
    ],
    ['hangs.js', 'await new Promise(() => {})', /LOAD_FAILED .* never settles/],
    ['exits.js', 'process.exit(0)', /LOAD_FAILED .* ended the process/],
  ])('explains why it cannot use %s', async (file, code, message) => {
    if (code) writeFiles(shop, { [file]: code });
    expect(await beanwire('check', file)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('routes', () => {
  it('lists handlers, guards and prepared beans, in mounts too', async () => {
    const { stdout } = await beanwire('routes');
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => line.split(/ +/)),
    ).toEqual([
      ['METHOD', 'PATH', 'HANDLER', 'GUARDS', 'PREPARES'],
      ['GET', '/admin/stats', 'Stats.show', '-', '-'],
      ['GET', '/orders', 'Orders.list', 'Staff', 'Account'],
    ]);
  });

  it("keeps the project's own output out of its JSON", async () => {
    const { stdout, stderr } = await beanwire('routes', '--json');
    expect(JSON.parse(stdout)).toHaveLength(2);
    expect(stderr).toContain('printed while loading');
  });
});

describe('explain', () => {
  it('works from any folder of the project', async () => {
    expect(await succeed(join(shop, 'src/greeting'), [...BEANWIRE, 'explain', 'Orders'])).toContain(
      '+ mailer is the only candidate',
    );
  });
});

describe('graph', () => {
  it('writes Mermaid unless asked for another format', async () => {
    expect((await beanwire('graph')).stdout).toMatch(/^flowchart/);
    expect((await beanwire('graph', '-f', 'dot')).stdout).toMatch(/^digraph/);
    const { modules } = JSON.parse((await beanwire('graph', '-f', 'json')).stdout);
    expect(modules.map(({ name, container }) => [name, container])).toEqual([
      ['AppModule', 0],
      ['AdminModule', 1],
    ]);
  });

  it('writes a page that refers to nothing else', async () => {
    await beanwire('graph', '--out', 'out/graph.html');
    const page = readFileSync(join(shop, 'out/graph.html'), 'utf8');
    expect(page).toContain('class="edge proxy"');
    expect(page).not.toMatch(/(src|href)=|https?:/);
  });
});

describe('a build that is older than the source', () => {
  it('is made again, or warned of with --no-build', async () => {
    writeFiles(shop, { 'src/app.module.ts': APP.replace("'orders'", "'sales'") });
    expect((await beanwire('routes', '--no-build')).stderr).toContain('STALE_BUILD');
    expect((await beanwire('routes')).stdout).toContain('/sales');
    expect((await beanwire('routes')).stderr).not.toContain('npm run build');
  });

  it('is not checked in place of source that does not compile', async () => {
    writeFiles(shop, { 'src/broken.ts': 'export const n: number = "";' });
    expect(await beanwire('check')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/TS2322[^]*BUILD_FAILED/),
    });
  });
});
