// Lets `npm start` and `npm test` work on a fresh clone, with no step before them.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const root = new URL('..', import.meta.url);

if (!existsSync(new URL('node_modules/.package-lock.json', root))) {
  console.log('Installing dependencies…');
  // NODE_ENV=production would otherwise leave out the compiler.
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    cwd: root,
    shell: true,
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
}
