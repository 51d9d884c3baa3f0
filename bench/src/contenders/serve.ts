// A contender's side of its conversation with the runner. It imports nothing ahead, so that it
// adds nothing to a contender's start.
import type { Session } from 'node:inspector/promises';

/** What the runner may ask of a server. */
const ANSWERS = { cpu, heap, 'start profile': startProfile, 'stop profile': stopProfile };

/** Whether the runner wants a logger. Either way, no contender writes a line for each request. */
export const logging = process.argv.includes('--logger');

/** Tells the runner where the server listens, and answers its questions from then on. */
export function announce(url: string): void {
  tell(url);
  process.on('message', (question: keyof typeof ANSWERS) => {
    const answer = ANSWERS[question]();
    if (answer instanceof Promise) void answer.then(tell);
    else tell(answer);
  });
}

/** Without a runner, as under a profiler, it prints. */
export function tell(answer: unknown): void {
  if (process.send) process.send(answer);
  else console.log(answer);
}

/** In µs, on all threads: the garbage collector's and the compiler's count too. */
export function cpu(): number {
  const { user, system } = process.cpuUsage();
  return user + system;
}

function heap(): number {
  // One collection may only free what the next one can.
  for (let pass = 0; pass < 3; pass++) globalThis.gc!();
  return process.memoryUsage().heapUsed;
}

let inspector: Session;

async function startProfile(): Promise<unknown> {
  inspector = new (process.getBuiltinModule('node:inspector/promises').Session)();
  inspector.connect();
  await inspector.post('Profiler.enable');
  return inspector.post('Profiler.start');
}

async function stopProfile(): Promise<unknown> {
  return (await inspector.post('Profiler.stop')).profile;
}

// No contender outlives its runner, however that ended.
process.on('disconnect', () => process.exit());
