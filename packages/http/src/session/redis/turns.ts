import { BeanwireError } from 'beanwire';

interface Waiter {
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
  readonly timer: NodeJS.Timeout;
}

/** Lines up this process's requests for each session, so that only the first asks Redis. */
export class Turns {
  private readonly lines = new Map<string, Set<Waiter>>();

  /** `undefined` if it is the caller's turn at once. Each turn ends with `pass`. */
  take(id: string, lockTimeout: number): Promise<void> | undefined {
    const line = this.lines.get(id);
    if (!line) return void this.lines.set(id, new Set());
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        line.delete(waiter);
        reject(waitedTooLong(lockTimeout));
      }, lockTimeout);
      const waiter = { resolve, reject, timer };
      line.add(waiter);
    });
  }

  pass(id: string): void {
    const line = this.lines.get(id)!;
    const [next] = line;
    if (!next) return void this.lines.delete(id);
    line.delete(next);
    clearTimeout(next.timer);
    next.resolve();
  }

  /** When Redis has failed one, the others need not each wait to find that out. */
  failWaiting(id: string, error: unknown): void {
    const line = this.lines.get(id);
    for (const { timer, reject } of line ?? []) {
      clearTimeout(timer);
      reject(error);
    }
    line?.clear();
  }
}

export function waitedTooLong(lockTimeout: number): BeanwireError {
  return new BeanwireError(
    'SESSION_LOCK_TIMEOUT',
    `Other requests kept the session for longer than the lockTimeout of ${lockTimeout} ms.`,
  );
}
