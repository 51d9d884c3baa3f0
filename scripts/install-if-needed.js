// Lets `npm start`, `npm test` and `npm run bench` work on a fresh clone, with no step before them.
// Its argument is the folder of the package to install: by default, the root.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const folder = new URL(`../${process.argv[2] ?? '.'}/`, import.meta.url);

if (!existsSync(new URL('node_modules/.package-lock.json', folder))) {
  console.log('Installing dependencies…');
  // NODE_ENV=production would otherwise leave out the compiler.
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    cwd: folder,
    shell: true,
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
}
