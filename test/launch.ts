import assert from 'node:assert';
import { spawn, type SpawnOptions } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { onTestFinished } from 'vitest';

/** Starts a process, and collects what it prints. */
export function launch([command, ...args]: string[], options: SpawnOptions = {}) {
  const child = spawn(command!, args, options);
  const changes = new EventEmitter();
  const texts = { stdout: '', stderr: '' };
  let output = '';
  let running = true;
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]!.setEncoding('utf8').on('data', (text: string) => {
      texts[name] += text;
      output += text;
      changes.emit('change');
    });
  }
  const ended = once(child, 'close').then(([status]) => {
    running = false;
    changes.emit('change');
    return { status: status as number | null, ...texts };
  });

  /** Waits for the `count`th match in its output, and gives that match's first group, or all of it. */
  async function printed(pattern: RegExp, count = 1): Promise<string> {
    for (;;) {
      const match = [...output.matchAll(new RegExp(pattern, 'g'))][count - 1];
      if (match) return match[1] ?? match[0];
      assert(running, `Before it printed ${pattern}, it exited with ${child.exitCode}:\n${output}`);
      await once(changes, 'change');
    }
  }
  return { child, ended, printed, output: () => output, isRunning: () => running };
}

/** Runs a script with this Node, until it ends or the test does. */
export function launchScript(args: string[], options: SpawnOptions = {}) {
  const script = launch([process.execPath, ...args], options);
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    script.child.kill(signal);
    return (await script.ended).status;
  };
  onTestFinished(async () => {
    await stop('SIGKILL');
  });
  return { ...script, stop };
}
