import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const read = (file: string): string => readFileSync(join(root, file), 'utf8');

function filesIn(folder: string, pattern: RegExp): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .toSorted();
}

export const pages = ['README.md', 'CONTRIBUTING.md', ...filesIn('docs', /\.md$/)];

export const sources = readdirSync(join(root, 'packages')).flatMap((name) =>
  filesIn(`packages/${name}/src`, /\.c?ts$/),
);

export const entryPoints = {
  beanwire: 'packages/core/src/index.ts',
  'beanwire/extension': 'packages/core/src/extension.ts',
  'beanwire/http': 'packages/http/src/index.ts',
  'beanwire/testing': 'packages/testing/src/index.ts',
};

/** A file's static `import … from` or `export … from` statements, with relative paths resolved. */
export function statementsOf(file: string, keyword: 'import' | 'export') {
  const pattern = new RegExp(`^${keyword}\\s+(?:([^;'=(]*?)\\s+from\\s+)?'([^']+)';`, 'gm');
  return [...read(file).matchAll(pattern)].map(([, clause = '', from = '']) => ({
    names: (/\{([^}]*)\}/.exec(clause)?.[1] ?? '').match(/\w+(?=\s*(?:,|$))/g) ?? [],
    from: from.startsWith('.')
      ? join(file, '..', from).replaceAll('\\', '/').replace(/js$/, 'ts')
      : from,
  }));
}

export function exportsOf(file: string) {
  return statementsOf(file, 'export').flatMap(({ names, from }) =>
    names.map((name) => ({ name, from })),
  );
}
