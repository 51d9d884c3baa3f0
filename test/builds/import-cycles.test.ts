// Test runners load modules in their own way, which hides what these files do under Node.
import { expect, it } from 'vitest';
import { Project } from './build.js';

it.each([
  ['tsc', 'module'],
  ['tsc', 'commonjs'],
  ['swc', 'module'],
  ['esbuild', 'module'],
] as const)(
  'wires two files that need each other, either first: %s, %s',
  async (compiler, type) => {
    const project = await new Project('cycle', type).compile(compiler);
    expect(await project.run('users-first.js')).toBe('groups users\ntrue true true\n');
    expect(await project.run('groups-first.js')).toBe('groups users\ntrue true true\n');
  },
);

it('names what an import cycle left undefined, and not what follows from it', async () => {
  const project = await new Project('module-cycle', 'commonjs').compile('tsc');
  await expect(await project.run()).toMatchFileSnapshot('messages/import-cycle.txt');
});

it('says why a file cannot await a scan of its own folder', async () => {
  const project = await new Project('self-scan').compile('esbuild');
  await expect(project.run()).rejects.toThrow(/main\.js: it never finishes loading.*SCAN_FAILED/s);
});
