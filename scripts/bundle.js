// Joins what `tsc` made of core and of the HTTP adapter into a few files, which `exports` point to.
// Node takes about a millisecond to load an ES module, however small, and a server needs some 170 of
// ours. Nothing is minified, other packages stay imports, and the source maps lead to `src`.
import { readFileSync, rmSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const ENTRY_POINTS = { core: ['index.js', 'extension.js'], http: ['index.js', 'internal.js'] };

for (const [name, files] of Object.entries(ENTRY_POINTS)) {
  const dist = fileURLToPath(new URL(`../packages/${name}/dist`, import.meta.url));
  const dir = join(dist, 'bundle');
  rmSync(dir, { recursive: true, force: true });
  await build({
    cwd: dist,
    input: files.map((file) => join(dist, file)),
    platform: 'node',
    plugins: [
      {
        name: 'tsc-output',
        resolveId(id, importer) {
          if (!id.startsWith('.') && !isAbsolute(id)) return false;
          // A CommonJS file is there to `require` a package at first use, so it stays as it is.
          if (id.endsWith('.cjs') && importer)
            return {
              id: join('..', relative(dist, join(importer, '..', id))).replaceAll('\\', '/'),
              external: true,
            };
          return null;
        },
        load: (file) => ({
          code: readFileSync(file, 'utf8'),
          map: readFileSync(`${file}.map`, 'utf8'),
        }),
      },
    ],
    // Beans and errors are named after their classes, so a class that is renamed must keep its name.
    output: { dir, keepNames: true, sourcemap: true, sourcemapExcludeSources: true },
    makeAbsoluteExternalsRelative: false,
  });
}
