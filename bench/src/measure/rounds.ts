import type { Row } from '../results.js';
import type { Settings } from '../settings.js';
import { Contender, type Entry } from './contender.js';

export interface Sample {
  readonly value: number;
  readonly cpu?: number;
}

/** Times one round of one contender. */
export type Timer = () => Promise<Sample>;

/**
 * Starts and checks every contender, then warms and times them in turn, round after round. Only one
 * works at a time, but none waits long: V8 shrinks the young generation of a process that was idle for
 * some seconds, and it is slower until that has grown again.
 */
export async function raceWarm(
  entries: readonly Entry[],
  settings: Settings,
  prepare: (contender: Contender) => Promise<Timer>,
): Promise<Row[]> {
  const rows = emptyRows(entries, settings);
  for (let launch = 0; launch < settings.launches; launch++) {
    const contenders = inTurn(rows.keys(), launch).map((entry) => new Contender(entry, settings));
    const timers = new Map<Entry, Timer>();
    const time = (entry: Entry): Promise<Sample> => timers.get(entry)!();
    try {
      await Promise.all(
        contenders.map(async (contender) => {
          timers.set(contender.entry, await naming(contender.entry, prepare(contender)));
          contender.pin();
        }),
      );
      // In rounds too: the first connections to close make V8 compile much of Node's own code again.
      await interleave(emptyRows(entries, settings), settings.warmUpRounds, time);
      await interleave(rows, settings.rounds, time);
    } finally {
      for (const contender of contenders) await contender[Symbol.asyncDispose]();
    }
  }
  return [...rows.values()];
}

/** For work that a process does only once: `time` starts a new one in each round. */
export async function raceCold(
  entries: readonly Entry[],
  settings: Settings,
  rounds: number,
  time: (entry: Entry) => Promise<Sample>,
): Promise<Row[]> {
  const rows = emptyRows(entries, settings);
  await interleave(rows, rounds, time);
  return [...rows.values()];
}

function emptyRows(entries: readonly Entry[], { only }: Settings): Map<Entry, Row> {
  const chosen = entries.filter(({ name }) => only?.includes(name) ?? true);
  return new Map(chosen.map((entry) => [entry, { name: entry.name, samples: [], cpu: [] }]));
}

/** Every other turn runs backwards, so that neither its place nor a machine's drift favours anybody. */
function inTurn<T>(items: Iterable<T>, turn: number): T[] {
  return turn % 2 === 0 ? [...items] : [...items].toReversed();
}

async function interleave(
  rows: Map<Entry, Row>,
  rounds: number,
  time: (entry: Entry) => Promise<Sample>,
): Promise<void> {
  for (let round = 0; round < rounds; round++) {
    for (const [entry, row] of inTurn(rows, round)) {
      const { value, cpu } = await naming(entry, time(entry));
      row.samples.push(value);
      if (cpu !== undefined) row.cpu.push(cpu);
    }
  }
}

function naming<T>({ name, program }: Entry, work: Promise<T>): Promise<T> {
  return work.catch((cause: unknown) => {
    throw new Error(`${name} (${program}) failed.`, { cause });
  });
}
