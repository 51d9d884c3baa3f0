import { AsyncLocalStorage } from 'node:async_hooks';
import type { Frame } from '../model/runtime.js';
import type { ScopeName } from '../model/scope.js';

/** The nearest frame of this name, from `frame` outwards. */
export function findFrame(frame: Frame | undefined, name: ScopeName): Frame | undefined {
  while (frame && frame.name !== name) frame = frame.parent;
  return frame;
}

/** Carries the current scopes along every callback and promise. */
export class Carrier {
  private readonly storage = new AsyncLocalStorage<Frame | undefined>();

  innermost(): Frame | undefined {
    return this.storage.getStore();
  }

  find(name: ScopeName): Frame | undefined {
    return findFrame(this.storage.getStore(), name);
  }

  /**
   * The current frames, without the stale ones that a new scope of this name replaces. A job that
   * schedules its next run from inside its scope would otherwise chain every run to the last.
   */
  parentFor(name: ScopeName): Frame | undefined {
    let parent = this.storage.getStore();
    for (let frame = parent; frame; frame = frame.parent) {
      if (frame.name === name) parent = frame.parent;
      else if (!frame.scope?.ended) break;
    }
    return parent;
  }

  within<R>(frame: Frame | undefined, work: () => R): R {
    return frame === this.storage.getStore() ? work() : this.storage.run(frame, work);
  }

  /** `within`, for a frame that is new. On Node 20 each look into the storage is a call into C++. */
  enter<R>(frame: Frame, work: () => R): R {
    return this.storage.run(frame, work);
  }

  /** Before Node 24, a storage that was ever entered slows every promise until it is disabled. */
  disable(): void {
    this.storage.disable();
  }
}
