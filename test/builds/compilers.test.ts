import { describe, expect, it } from 'vitest';
import { Project } from './build.js';

const COMPILERS = ['tsc', 'swc', 'esbuild'] as const;

describe('an app that names its tokens', () => {
  const expected = ['replica', 'main-eur', 'open: visa,cash', 'calling sell', 'receipt: tea,0,2'];

  it.each(COMPILERS)('runs the same when built with %s, minified or not', async (compiler) => {
    const project = await new Project('portable').compile(compiler);
    expect(JSON.parse(await project.run())).toEqual(expected);
    expect(JSON.parse(await project.minify().run())).toEqual(expected);
  });

  it('runs as CommonJS', async () => {
    const project = await new Project('portable', 'commonjs').compile('tsc');
    expect(JSON.parse(await project.run())).toEqual(expected);
  });

  it('runs with beanwire inside its bundle', async () => {
    const project = await new Project('portable').compile('tsc');
    expect(JSON.parse(await project.minify({}).run())).toEqual(expected);
  });

  it('runs with beanwire inside its bundle, and reflect-metadata outside', async () => {
    const project = await new Project('portable').install('reflect-metadata').compile('tsc');
    project.minify({ external: ['reflect-metadata'], conditions: ['production'] });
    expect(JSON.parse(await project.run())).toEqual(expected);
  });

  it('is told to turn on experimentalDecorators', async () => {
    const project = new Project('annotated').configure({ experimentalDecorators: false });
    await project.compile('esbuild');
    await expect(project.run()).rejects.toThrow('Set "experimentalDecorators"');
  });
});

describe('an app that relies on annotations', () => {
  it.each(['tsc', 'swc'] as const)('runs when built with %s', async (compiler) => {
    expect(await (await new Project('annotated').compile(compiler)).run()).toBe('true true\n');
  });

  it("can call reflect-metadata's functions without importing it", async () => {
    expect(await (await new Project('own-metadata').compile('tsc')).run()).toBe('Clock\n');
  });

  it('is told at boot that its build has no metadata', async () => {
    const report = await (await new Project('annotated').compile('esbuild')).run();
    await expect(report).toMatchFileSnapshot('messages/no-metadata.txt');

    const project = new Project('annotated').configure({ emitDecoratorMetadata: false });
    expect(await (await project.compile('tsc')).run()).toBe(report);
  });

  it.each(['tsc', 'swc'] as const)(
    'is told of import type and an interface under %s',
    async (compiler) => {
      const report = await (await new Project('mistakes').compile(compiler)).run();
      await expect(report).toMatchFileSnapshot(`messages/erased-by-${compiler}.txt`);
    },
  );
});
