// A virtual machine's cores differ in speed, and a process tends to stay on the one it woke up on.
// So every contender is timed on the same core, and the load comes from another.
import { execFileSync, spawnSync } from 'node:child_process';

/** Two of the cores that this process may use. None without Linux's taskset, or with only one. */
function findCores(): { contender: string; load: string } | undefined {
  const { stdout } = spawnSync('taskset', ['-pc', String(process.pid)], { encoding: 'utf8' });
  const listed = /: ([\d,-]+)$/m.exec(stdout ?? '')?.[1]?.split(/[,-]/) ?? [];
  return listed.length > 1 ? { contender: listed[0]!, load: listed.at(-1)! } : undefined;
}

const cores = findCores();

export const pins = cores !== undefined;

/** Pins only the main thread. The garbage collector and the compiler keep the use of every core. */
export function pinContender(pid: number): void {
  if (cores) execFileSync('taskset', ['-pc', cores.contender, String(pid)]);
}

/** The command line that runs this one on the load's core. */
export function onLoadCore(command: string, args: string[]): [string, string[]] {
  return cores ? ['taskset', ['-c', cores.load, command, ...args]] : [command, args];
}
