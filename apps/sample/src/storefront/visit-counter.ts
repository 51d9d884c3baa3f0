import { ApplicationScope } from 'beanwire';
import { randomUUID } from 'node:crypto';

/** One for the whole server: the shop counts, and the admin mount reads the same instance. */
@ApplicationScope()
export class VisitCounter {
  readonly id = randomUUID();
  #count = 0;

  get count(): number {
    return this.#count;
  }

  record(): void {
    this.#count += 1;
  }
}
