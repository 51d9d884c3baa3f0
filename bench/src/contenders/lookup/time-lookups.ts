import assert from 'node:assert/strict';
import { cpu, tell } from '../serve.js';

// A handler has three services. Each has two helpers of its own, and the one shared Config.
interface Service {
  readonly reader: object;
  readonly writer: object;
  readonly config: object;
}

interface Handler {
  readonly users: Service;
  readonly orders: Service;
  readonly mail: Service;
}

export interface Lookups {
  singleton(this: void): object;
  prototype(this: void): Handler;
}

const BATCH = 10_000;

/** Checks a container's answers, then times the lookup named in the arguments whenever asked. */
export function timeLookups(lookups: Lookups): void {
  check(lookups);
  const look = lookups[process.argv[2] as keyof Lookups];
  // The results are kept, or the compiler could leave out the work of making them.
  const kept: object[] = Array.from({ length: 16 }, look);
  process.on('message', (milliseconds: number) => {
    const [start, cpuAtStart] = [performance.now(), cpu()];
    let count = 0;
    do {
      for (let index = 0; index < BATCH; index++) kept[index % 16] = look();
      count += BATCH;
    } while (performance.now() - start < milliseconds);
    tell({
      value: ((performance.now() - start) * 1e6) / count,
      cpu: ((cpu() - cpuAtStart) * 1e3) / count,
    });
  });
  tell('ready');
}

function check({ singleton, prototype }: Lookups): void {
  const config = singleton();
  const made = [prototype(), prototype()].flatMap((handler) => {
    const services = [handler.users, handler.orders, handler.mail];
    for (const service of services) assert.equal(service.config, config);
    return [handler, ...services, ...services.flatMap(({ reader, writer }) => [reader, writer])];
  });
  assert.equal(singleton(), config);
  assert.equal(new Set(made).size, 20, 'Each graph has ten new objects.');
}
