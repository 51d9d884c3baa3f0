export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** Settles as `work` does, or rejects with `timedOut()` after `timeout` ms. */
export function withTimeout(
  work: PromiseLike<unknown>,
  timeout: number,
  timedOut: () => Error,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(timedOut()), timeout);
    void Promise.resolve(work)
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}
