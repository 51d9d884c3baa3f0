/** One contender's figures, a sample for each round. */
export interface Row {
  readonly name: string;
  readonly samples: number[];
  /** The CPU time of its process for one operation, in the table's `cpuUnit`. */
  readonly cpu: number[];
}

/** Contenders that did the same work in the same rounds. The first is the baseline. */
export interface Table {
  readonly id: string;
  readonly title: string;
  readonly unit: string;
  readonly cpuUnit?: string;
  readonly better: 'higher' | 'lower';
  /** Its figures are counts or sizes, for which a ratio says little. */
  readonly absolute?: boolean;
  /** Its rows are no contenders, but the parts of this one. */
  readonly partsOf?: string;
  readonly rows: Row[];
}

/** One run of the benchmark, on one version of Node. */
export interface Results {
  readonly node: string;
  readonly date: string;
  readonly machine: string;
  readonly loadTool: string;
  readonly versions: Record<string, string>;
  readonly tables: Table[];
}

export interface Spread {
  readonly median: number;
  /** The quartiles: half of the rounds lie between them. */
  readonly low: number;
  readonly high: number;
}

export function spreadOf(samples: readonly number[]): Spread {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share: number): number => {
    const place = share * (sorted.length - 1);
    const below = sorted[Math.floor(place)]!;
    return below + (sorted[Math.ceil(place)]! - below) * (place % 1);
  };
  return { median: at(0.5), low: at(0.25), high: at(0.75) };
}

/** Divides round by round, so that what slowed the machine in one round cancels out. */
export function ratioOf(row: Row, baseline: Row): Spread {
  return spreadOf(row.samples.map((sample, round) => sample / baseline.samples[round]!));
}
