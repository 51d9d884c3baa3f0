import { describe, expect, it } from 'vitest';
import { entryPoints, exportsOf, pages, read } from './tree.js';

const manual = pages
  .filter((page) => page.startsWith('docs/'))
  .map(read)
  .join('\n');
const quoted = (manual.match(/```[^]*?```|`[^`]+`/g) ?? []).join(' ');

describe.each(Object.entries(entryPoints))('%s', (specifier, file) => {
  const exported = exportsOf(file);
  const names = exported.map(({ name }) => name).toSorted();

  it('exports what its committed list says', async () => {
    await expect(`${names.join('\n')}\n`).toMatchFileSnapshot(
      `exports/${specifier.replace('/', '-')}.txt`,
    );
    expect(names).toEqual(expect.arrayContaining(Object.keys(await import(specifier))));
  });

  it('has every export in the manual', () => {
    expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(quoted))).toEqual([]);
  });

  it('has TSDoc on every export', () => {
    const documented = (name: string) =>
      new RegExp(`\\*/\\n(?:(?:@|//| |\\}\\)).*\\n)*export (?:\\w+ )+${name}\\b`);
    const ours = exported.filter(({ from }) => from.startsWith('packages/'));
    expect(ours.filter(({ name, from }) => !documented(name).test(read(from)))).toEqual([]);
  });
});
