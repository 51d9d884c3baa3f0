import type { LoadTool } from './measure/load.js';

/** How long and how often to measure. */
export interface Effort {
  /** Fresh processes for each contender: a process's luck, with the compiler and with memory, lasts its life. */
  readonly launches: number;
  /** Rounds at the start of each launch whose figures are thrown away. */
  readonly warmUpRounds: number;
  /** Timed rounds in each launch. */
  readonly rounds: number;
  /** Rounds of work that a process does only once, such as a boot. */
  readonly coldRounds: number;
  /** Scales the counts of beans, requests and sessions. */
  readonly scale: number;
}

export const EFFORTS = {
  full: { launches: 6, warmUpRounds: 15, rounds: 10, coldRounds: 12, scale: 1 },
  quick: { launches: 1, warmUpRounds: 15, rounds: 14, coldRounds: 4, scale: 1 },
  smoke: { launches: 1, warmUpRounds: 0, rounds: 1, coldRounds: 1, scale: 0.01 },
} satisfies Record<string, Effort>;

export interface Settings extends Effort {
  /** The Node binary that runs the contenders. */
  readonly node: string;
  readonly nodeVersion: string;
  readonly load: LoadTool;
  /** The names of the contenders that take part, if not all do. */
  readonly only: readonly string[] | undefined;
}
