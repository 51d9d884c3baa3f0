import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { launchScript } from '../launch.js';

const MAIN = fileURLToPath(new URL('../../apps/sample/dist/main.js', import.meta.url));

export const admin = { email: 'admin@example.com', password: 'only for this test' };
export const ADMIN_SETTINGS = { ADMIN_EMAIL: admin.email, ADMIN_PASSWORD: admin.password };

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'shop-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs the built sample until the test ends. If it exits instead, this rejects with its output. */
export async function startShop(settings: Record<string, string> = {}, folder = temporaryFolder()) {
  const { printed, stop, output } = launchScript([MAIN], {
    cwd: folder,
    env: { PORT: '0', DATABASE_FILE: join(folder, 'data', 'shop.db'), ...settings },
  });
  return { url: await printed(/The shop is open at (\S+)\n/), stop, output };
}
