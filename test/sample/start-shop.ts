import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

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
  const child = spawn(process.execPath, [MAIN], {
    cwd: folder,
    env: { PORT: '0', DATABASE_FILE: join(folder, 'data', 'shop.db'), ...settings },
  });
  const exited = once(child, 'close').then(([code]) => code as number | null);
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), exited);
  onTestFinished(async () => {
    await stop('SIGKILL');
  });

  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        output += text;
        const printed = /The shop is open at (\S+)\n/.exec(output);
        if (printed) resolve(printed[1]!);
      });
    }
    void exited.then((code) => reject(new Error(`The shop exited with ${code}:\n${output}`)));
  });
  return { url, stop, output: () => output };
}
