/** Extend it in a bean of any module, and `/health/ready` will ask that bean. */
export abstract class HealthIndicator {
  /** Throws, rejects or gives `false` if what it watches is down. `signal` aborts at the timeout. */
  abstract check(signal: AbortSignal): unknown;
}
