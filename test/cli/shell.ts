import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launch } from '../launch.js';

export const CHECKOUT = fs.realpathSync(fileURLToPath(new URL('../..', import.meta.url)));

/** What a user's shell would have: nothing that this test run added. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(VITEST|BEANWIRE_|NODE_(ENV|PATH)$|(NO|FORCE)_COLOR$|npm_(package|lifecycle|config_(local_prefix|omit)))/.test(
        name,
      ),
  ),
);

/** A folder outside the checkout, removed after the file's tests. */
export function scratchFolder(): string {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'beanwire-')));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, file)), { recursive: true });
    fs.writeFileSync(join(folder, file), text);
  }
}

function inShell(cwd: string, argv: string[], env = {}, detached = false) {
  return launch(argv, {
    cwd,
    env: { ...ENV, ...env },
    detached,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
}

export function run(cwd: string, argv: string[], env = {}) {
  return inShell(cwd, argv, env).ended;
}

/** Runs a command that must pass, and gives its stdout. */
export async function succeed(cwd: string, argv: string[], env = {}): Promise<string> {
  const { status, stdout, stderr } = await run(cwd, argv, env);
  expect(status, `${argv.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** Starts a command that keeps running, until `stop` or the end of the test. */
export function start(cwd: string, argv: string[], env = {}) {
  const { child, ended, printed, isRunning } = inShell(cwd, argv, env, true);
  /** Signals its whole process group, as Ctrl+C does. */
  const stop = () => {
    if (isRunning()) process.kill(-child.pid!, 'SIGINT');
    return ended;
  };
  onTestFinished(async () => {
    await stop();
  });
  return { printed, stop };
}

export const LISTENING = /http:\/\/127\.0\.0\.1:\d+/;
