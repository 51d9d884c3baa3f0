import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Server } from 'node:net';
import { tmpdir } from 'node:os';

export interface Redis extends AsyncDisposable {
  readonly port: number;
}

export function hasRedis(): boolean {
  return !spawnSync('redis-server', ['--version']).error;
}

/** A redis-server of our own, on loopback, that writes nothing to disk. */
export async function startRedis(): Promise<Redis> {
  const probe = createServer();
  const port = await listen(probe);
  await once(probe.close(), 'close');

  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  const server = spawn('redis-server', args, {
    cwd: tmpdir(),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'close');
  await new Promise<void>((resolve, reject) => {
    let output = '';
    server.stdout.on('data', (text: Buffer) => {
      output += text.toString();
      if (output.includes('Ready to accept connections')) resolve();
    });
    exited.then(() => reject(new Error(`redis-server did not start:\n${output}`)), reject);
  });
  return {
    port,
    async [Symbol.asyncDispose]() {
      server.kill();
      await exited;
    },
  };
}

/** Stands before a Redis, and counts the times that a client speaks after having listened. */
export async function countRoundTrips(redis: Redis): Promise<Redis & { readonly trips: number }> {
  let trips = 0;
  const relay = createServer((client) => {
    const server = connect(redis.port, '127.0.0.1');
    let answered = true;
    server.on('data', () => (answered = true));
    client.on('data', () => {
      if (answered) trips++;
      answered = false;
    });
    for (const [from, to] of [
      [client, server],
      [server, client],
    ] as const)
      from
        .setNoDelay()
        .on('error', () => to.destroy())
        .pipe(to);
  });
  return {
    port: await listen(relay),
    get trips() {
      return trips;
    },
    [Symbol.asyncDispose]: async () => void relay.close(),
  };
}

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}
