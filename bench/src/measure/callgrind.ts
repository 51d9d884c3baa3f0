// A count of instructions hardly moves with the machine's speed, so it shows differences that are
// too small to time. It leaves out the kernel, and what an instruction costs.
import { execFile, spawnSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { Settings } from '../settings.js';
import { Contender, type Entry } from './contender.js';
import { sendExactly } from './load.js';
import { makeScratch } from './scratch.js';
import type { Route } from './throughput.js';

export function hasCallgrind(): boolean {
  return !spawnSync('callgrind_control', ['--version']).error;
}

/** How many instructions a warm server's main thread runs for one request of `route`. */
export async function countInstructions(
  route: Route,
  entry: Entry,
  settings: Settings,
): Promise<number> {
  await using scratch = await makeScratch();
  const output = scratch.file('counts');
  const pipes = `--vgdb-prefix=${scratch.file('pipe')}`;
  await using server = new Contender(entry, { ...settings, node: 'valgrind' }, [
    '--tool=callgrind',
    '--quiet',
    '--instr-atstart=no',
    '--separate-threads=yes',
    `--callgrind-out-file=${output}`,
    pipes,
    settings.node,
    // So slow a server looks idle to V8, and would suffer a quiet start.
    '--no-memory-reducer',
  ]);
  const control = (command: string): Promise<unknown> =>
    promisify(execFile)('callgrind_control', [pipes, command, String(server.pid)]);
  const url = await server.hear<string>();
  const [call] = await route.check(url);
  const send = async (amount: number): Promise<number> =>
    (await sendExactly(url, call!, Math.ceil(amount * settings.scale))).requests;

  // In rounds, as for a timed server: connections that close make V8 compile again.
  for (let round = 0; round < 8; round++) await send(5000);
  await control('--instr=on');
  const requests = await send(20_000);
  await control('--dump');
  return totalOf(await readFile(`${output}.1-01`, 'utf8')) / requests;
}

function totalOf(dump: string): number {
  const total = Number(/^totals: (\d+)/m.exec(dump)?.[1]);
  if (total > 0) return total;
  throw new Error('callgrind counted no instructions.');
}
