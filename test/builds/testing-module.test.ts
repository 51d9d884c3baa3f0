import { expect, it } from 'vitest';
import { node, Project } from './build.js';

it('works under node:test, which then ends by itself', async () => {
  const { folder } = await new Project('node-test').compile('tsc');
  const report = await node(folder, '--test', '--test-reporter=tap', 'dist/main.js');
  expect(report).toContain('# pass 3\n# fail 0');
});
