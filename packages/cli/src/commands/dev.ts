import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { BeanwireError } from 'beanwire';
import type { Command } from '../command.js';
import { build, canBuild } from '../project/build.js';
import { currentProject, type Project } from '../project/manifest.js';
import { watchSource } from '../project/watch-source.js';
import { note, paint } from '../terminal.js';

/** Longer than an app's default `shutdownTimeout`, so that its destroy hooks get to run. */
const KILL_AFTER_MS = 15_000;

export const dev: Command = {
  name: 'dev',
  operands: ['[FILE]'],
  summary: 'Build and run the service, and do both again at each change',
  details: [
    'FILE is the built program: dist/main.js unless given. A change under src, or to .env,',
    'package.json or a tsconfig, runs the "build" script. If that fails, the old service stays up.',
  ].join('\n'),
  options: {},

  async run({ operands: [file] }) {
    const project = currentProject();
    if (!canBuild(project))
      throw new BeanwireError('BUILD_FAILED', 'package.json has no "build" script to run.');
    await develop(project, file ? resolve(file) : join(project.folder, 'dist', 'main.js'));
  },
};

async function develop(project: Project, program: string): Promise<void> {
  let service: ChildProcess | undefined;
  let changed = true;
  let interrupted = false;
  let wake = (): void => {};

  const stopWatching = watchSource(project.folder, () => {
    changed = true;
    wake();
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => {
      if (interrupted && signal === 'SIGTERM') service?.kill('SIGKILL');
      interrupted = true;
      wake();
    });

  while (!interrupted) {
    if (!changed) {
      await new Promise<void>((resolve) => (wake = resolve));
      continue;
    }
    changed = false;
    report('Building…');
    const built = await build(project);
    if (changed || interrupted) continue;
    if (built) {
      await stop(service);
      service = start(project, program);
    } else report('The build failed. Waiting for a change.');
  }
  stopWatching();
  await stop(service);
}

function start({ folder }: Project, program: string): ChildProcess {
  const service = spawn(process.execPath, ['--enable-source-maps', program], {
    cwd: folder,
    stdio: ['ignore', 'inherit', 'inherit'],
    // Ctrl+C must not reach it as well as our signal: an app takes a second one as "exit at once".
    detached: process.platform !== 'win32',
  });
  const killService = (): void => void service.kill();
  process.once('exit', killService);
  return service.once('exit', (status, signal) => {
    process.off('exit', killService);
    if (!service.killed) report(`The service ended (${status ?? signal}). Waiting for a change.`);
  });
}

async function stop(service: ChildProcess | undefined): Promise<void> {
  if (!service || service.exitCode !== null || service.signalCode !== null) return;
  const timer = setTimeout(() => service.kill('SIGKILL'), KILL_AFTER_MS);
  service.kill('SIGTERM');
  await once(service, 'exit');
  clearTimeout(timer);
}

function report(text: string): void {
  note(`${paint('cyan', '[dev]')} ${text}`);
}
