/** A wiring problem or a warning. */
export interface Problem {
  readonly code: string;
  readonly message: string;
}

/** Collects what the planner and its extensions find. */
export interface Report {
  /** Stops the boot, once everything has been checked. */
  problem(problem: Problem): void;
  /** Goes to `logger.warn`. */
  warn(warning: Problem): void;
}
