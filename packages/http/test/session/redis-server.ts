import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient } from 'redis';
import { onTestFinished } from 'vitest';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

if (!hasRedis) {
  if (process.env.CI) throw new Error('CI needs redis-server, and it is not on the PATH.');
  process.stderr.write(
    'NOTICE: redis-server is not on the PATH, so the Redis tests are skipped.\n',
  );
}

/** Starts a Redis on a Unix socket of its own, until the test ends. Its data survives `stop`. */
export async function startRedis() {
  const folder = mkdtempSync(join(tmpdir(), 'beanwire-redis-'));
  const path = join(folder, 'socket');
  let server: ChildProcess;

  async function start() {
    const settings = ['--port', '0', '--unixsocket', path, '--dir', folder, '--save', '9999 1'];
    server = spawn('redis-server', settings, { stdio: ['ignore', 'pipe', 'inherit'] });
    await new Promise((resolve, reject) => {
      let output = '';
      server.stdout!.on(
        'data',
        (chunk) => /ready to accept/i.test((output += chunk)) && resolve(0),
      );
      server.once('exit', () => reject(new Error(`redis-server ended:\n${output}`)));
    });
  }
  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    if (server.kill(signal)) await once(server, 'exit');
  }
  async function connect(options = {}) {
    const client = createClient({
      socket: { path, tls: false, reconnectStrategy: 20 },
      ...options,
    });
    onTestFinished(() => (client.isOpen ? client.destroy() : undefined));
    await client.connect();
    return client;
  }

  onTestFinished(async () => {
    await stop('SIGKILL');
    rmSync(folder, { recursive: true });
  });
  await start();
  const freeze = () => server.kill('SIGSTOP');
  const thaw = () => server.kill('SIGCONT');
  return { path, connect, start, stop, freeze, thaw };
}
