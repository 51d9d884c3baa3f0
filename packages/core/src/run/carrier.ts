import { AsyncLocalStorage } from 'node:async_hooks';
import type { Frame } from '../model/runtime.js';
import type { ScopeName } from '../model/scope.js';

/** Carries the current scopes along every callback and promise. */
export class Carrier {
  private readonly storage = new AsyncLocalStorage<Frame | undefined>();

  innermost(): Frame | undefined {
    return this.storage.getStore();
  }

  find(name: ScopeName): Frame | undefined {
    let frame = this.storage.getStore();
    while (frame && frame.name !== name) frame = frame.parent;
    return frame;
  }

  within<R>(frame: Frame | undefined, work: () => R): R {
    return frame === this.storage.getStore() ? work() : this.storage.run(frame, work);
  }

  /** Before Node 24, a storage that was ever entered slows every promise until it is disabled. */
  rest(): void {
    this.storage.disable();
  }
}
