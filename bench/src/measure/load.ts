import { execFile, spawnSync, type ChildProcess } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { onLoadCore } from './cores.js';
import { makeScratch } from './scratch.js';

export const CONNECTIONS = 50;

export interface Call {
  readonly method: 'GET' | 'POST';
  readonly path: string;
  readonly headers?: Record<string, string>;
  readonly body?: string;
}

export interface Load {
  readonly requests: number;
  readonly seconds: number;
}

/** Sends `calls` in rotation. It rejects if any request fails: a fast error is no result. */
export interface LoadTool {
  readonly name: string;
  run(url: string, calls: readonly Call[], seconds: number): Promise<Load>;
}

/** wrk leaves more of a small machine to the server. */
export function bestLoadTool(): LoadTool {
  return spawnSync('wrk', ['--version']).error ? autocannon : wrk;
}

const wrk: LoadTool = {
  name: 'wrk',
  async run(url, calls, seconds) {
    await using scratch = await makeScratch();
    const script = scratch.file('load.lua');
    await writeFile(script, luaFor(calls));
    const duration = `-d${Math.ceil(seconds)}s`;
    const args = ['-t1', `-c${CONNECTIONS}`, duration, '--timeout=30s', '-s', script, url];
    const running = promisify(execFile)(...onLoadCore('wrk', args));
    if (!Number.isInteger(seconds)) interrupt(running.child, seconds);
    const { stdout } = await running;
    const [requests, micros, failed] = stdout.trim().split('\n').at(-1)!.split(' ').map(Number);
    return checked(requests!, micros! / 1e6, failed!);
  },
};

/** wrk takes only whole seconds. Interrupted, it stops at its next tick of 100 ms, and reports. */
function interrupt(child: ChildProcess, seconds: number): void {
  child.stderr!.once('data', () => setTimeout(() => child.kill('SIGINT'), seconds * 1000 - 50));
}

function luaFor(calls: readonly Call[]): string {
  // For ASCII text, a JSON string is a Lua string too.
  const quote = JSON.stringify;
  const formats = calls.map(({ method, path, headers = {}, body }) => {
    const fields = Object.entries(headers).map(
      ([name, value]) => `[${quote(name)}] = ${quote(value)}`,
    );
    return `wrk.format(${quote(method)}, ${quote(path)}, {${fields.join(', ')}}, ${body ? quote(body) : 'nil'})`;
  });
  return `
    local calls, last = nil, 0
    function init()
      calls = { ${formats.join(',\n')} }
      io.stderr:write("starting")
    end
    function request() last = last % #calls + 1; return calls[last] end
    function done(summary)
      local e = summary.errors
      local failed = e.connect + e.read + e.write + e.status + e.timeout
      io.write(string.format("%d %d %d\\n", summary.requests, summary.duration, failed))
    end`;
}

export const autocannon: LoadTool = {
  name: 'autocannon',
  run: (url, calls, duration) => cannonade(url, calls, { duration }),
};

/** Sends an exact number of requests, which wrk cannot. */
export function sendExactly(url: string, call: Call, amount: number): Promise<Load> {
  return cannonade(url, [call], { amount });
}

type Autocannon = (
  options: object,
) => Promise<{ '2xx': number; non2xx: number; errors: number; duration: number }>;

async function cannonade(url: string, calls: readonly Call[], limit: object): Promise<Load> {
  const fire = createRequire(import.meta.url)('autocannon') as Autocannon;
  let connection = 0;
  const result = await fire({
    url,
    connections: CONNECTIONS,
    sampleInt: 100,
    ...limit,
    // Each connection has its own share of the calls, so that no two use one session at once.
    setupClient(client: { setRequests(calls: Call[]): void }): void {
      const place = connection++ % Math.min(CONNECTIONS, calls.length);
      client.setRequests(
        calls.filter((_, index) => index % CONNECTIONS === place).map((call) => ({ ...call })),
      );
    },
  });
  return checked(result['2xx'], result.duration, result.non2xx + result.errors);
}

function checked(requests: number, seconds: number, failed: number): Load {
  if (failed === 0 && requests > 0) return { requests, seconds };
  throw new Error(`Under load, ${requests} requests were answered and ${failed} failed.`);
}
