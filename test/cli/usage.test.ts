import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BEANWIRE } from './project.js';
import { CHECKOUT, run, scratchFolder, succeed, writeFiles } from './shell.js';

const folder = scratchFolder();
const beanwire = (...args) => run(folder, [...BEANWIRE, ...args]);
const manifestIn = (path) => JSON.parse(readFileSync(join(path, 'package.json'), 'utf8'));

describe('the command line', () => {
  it('gives the version', async () => {
    expect((await beanwire('--version')).stdout).toBe(`${manifestIn(CHECKOUT).version}\n`);
  });

  it.each(['new', 'generate', 'dev', 'check', 'routes', 'explain', 'graph'])(
    'has help for %s, and the manual has each of its options',
    async (command) => {
      const help = await succeed(folder, [...BEANWIRE, command, '--help']);
      expect(help).toContain(`Usage: beanwire ${command}`);
      const manual = readFileSync(join(CHECKOUT, 'docs/cli.md'), 'utf8');
      expect(help.match(/--[a-z-]+/g)!.filter((option) => !manual.includes(option))).toEqual([]);
    },
  );

  it.each([
    ['chekc', 'There is no command "chekc". Did you mean "check"?'],
    ['check --profile prod', 'There is no option --profile. Did you mean "--profiles"?'],
    ['check --profiles --strict', '--profiles needs a value: --profiles LIST.'],
    ['check --strict=no', '--strict takes no value.'],
    ['generate', '"beanwire generate" needs KIND and NAME.'],
    ['new my shop', '"shop" is one argument too many.'],
    ['graph -o graph.png', 'The name graph.png implies no format.'],
    ['new shop --from ./absent.tgz', 'absent.tgz, which does not exist.'],
  ])('refuses "%s" on stderr, with no stack trace', async (line, message) => {
    const { status, stdout, stderr } = await beanwire(...line.split(' '));
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('says so when it is run outside a project', async () => {
    expect(await beanwire('check')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^NO_PROJECT/),
    });
  });

  it('uses colour on a terminal, unless NO_COLOR is set', async () => {
    const terminal =
      'data:text/javascript,Object.assign(process.stderr,{isTTY:true,hasColors:()=>true})';
    const argv = [process.execPath, '--import', terminal, BEANWIRE[1]!, 'nonsense'];
    expect((await run(folder, argv)).stderr).toContain('\u001b[31m');
    expect((await run(folder, argv, { NO_COLOR: '1' })).stderr).toMatch(
      /^INVALID_ARGUMENTS {2}There/,
    );
  });
});

describe('new', () => {
  it('depends on the folder that made it', async () => {
    await beanwire('new', 'Pet Shop');
    expect(manifestIn(join(folder, 'pet-shop'))).toMatchObject({
      name: 'pet-shop',
      dependencies: { beanwire: `file:${CHECKOUT}` },
    });
  });

  it('depends on what --from names, with a path made absolute', async () => {
    writeFiles(folder, { 'other.tgz': '' });
    await beanwire('new', 'a', '--from', 'other.tgz');
    await beanwire('new', 'b', '--from', 'git+https://example.com/beanwire.git#v1');
    expect(['a', 'b'].map((name) => manifestIn(join(folder, name)).dependencies.beanwire)).toEqual([
      `file:${join(folder, 'other.tgz')}`,
      'git+https://example.com/beanwire.git#v1',
    ]);
  });

  it('leaves a folder that is in use alone', async () => {
    writeFiles(folder, { 'taken/notes.txt': 'mine' });
    expect((await beanwire('new', 'taken')).stderr).toMatch(/^FILE_EXISTS/);
    expect(existsSync(join(folder, 'taken/src'))).toBe(false);
  });

  it('writes nothing in a dry run', async () => {
    expect((await beanwire('new', 'dry', '--dry-run')).stdout).toContain('create dry/src/main.ts');
    expect(existsSync(join(folder, 'dry'))).toBe(false);
  });
});
