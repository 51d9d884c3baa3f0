import { expect, it } from 'vitest';
import { Project } from './build.js';

const CONSUMERS = ['ByProperty', 'ByQualifier', 'ByParameter', 'ByClassName'];
const outputsOf = async (project: Project) => {
  const outputs = await Promise.all(CONSUMERS.map((name) => project.run('main.js', name)));
  return outputs.map((output) => output.trim());
};

it('chooses the same bean after minifying, or says that a name was lost', async () => {
  const project = await new Project('names').compile('tsc');
  expect(await outputsOf(project)).toEqual(['main', 'main', 'main', 'archive']);

  const [byProperty, byQualifier, byParameter, byClassName] = await outputsOf(project.minify());
  expect([byProperty, byQualifier]).toEqual(['main', 'main']);
  // Which letters a minifier picks is its own affair, so these are no snapshots.
  expect(byParameter).toMatch(
    /AMBIGUOUS_BEAN.*reader, writer.*bundler renamed.*explicit names.*@Qualifier/s,
  );
  expect(byClassName).toMatch(/MISSING_BEAN.*@Qualifier\('archive'\).*minified.*explicit names/s);
});

it("keeps a class's name under keepNames", async () => {
  const project = await new Project('names').compile('tsc');
  project.minify({ packages: 'external', keepNames: true });
  expect(await project.run('main.js', 'ByClassName')).toBe('archive\n');
});
