import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, onTestFinished, vi } from 'vitest';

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

function launch(cwd: string, [command, ...args]: string[], env = {}, detached = false) {
  const child = spawn(command!, args, {
    cwd,
    env: { ...ENV, ...env },
    detached,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  return { child, output, ended };
}

export function run(cwd: string, argv: string[], env = {}) {
  return launch(cwd, argv, env).ended;
}

/** Runs a command that must pass, and gives its stdout. */
export async function succeed(cwd: string, argv: string[], env = {}): Promise<string> {
  const { status, stdout, stderr } = await run(cwd, argv, env);
  expect(status, `${argv.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** Starts a command that keeps running, until `stop` or the end of the test. */
export function start(cwd: string, argv: string[], env = {}) {
  const { child, output, ended } = launch(cwd, argv, env, true);
  let running = true;
  void ended.then(() => (running = false));
  /** Signals its whole process group, as Ctrl+C does. */
  const stop = () => {
    if (running) process.kill(-child.pid!, 'SIGINT');
    return ended;
  };
  onTestFinished(async () => {
    await stop();
  });

  /** Waits for the `count`th match in its output. */
  async function printed(pattern: RegExp, count = 1): Promise<string> {
    const text = () => output.stdout + output.stderr;
    const found = () => text().match(new RegExp(pattern, 'g'))?.[count - 1];
    const problem = () => new Error(`It has not printed ${pattern}:\n${text()}`);
    await vi.waitFor(() => assert(found() ?? !running, problem()), { timeout: 120_000 });
    assert(found(), problem());
    return found()!;
  }
  return { printed, stop };
}

export const LISTENING = /http:\/\/127\.0\.0\.1:\d+/;
