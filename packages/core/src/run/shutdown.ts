import { setImmediate } from 'node:timers/promises';
import { destroyTimedOut, shutdownTimedOut, type Failure } from '../errors/runtime-errors.js';
import type { WorkSource } from '../model/runtime.js';
import type { ScopeName } from '../model/scope.js';
import type { Listener } from './boot.js';
import type { Engine } from './engine.js';
import type { Scope } from './scope.js';
import { isThenable, withTimeout } from './timeout.js';

/** Stops the work, ends the scopes, then destroys the singletons. A failure stops none of it. */
export class Shutdown {
  private readonly deadline = new AbortController();
  private readonly expired = new Promise((resolve) =>
    this.deadline.signal.addEventListener('abort', resolve),
  );
  /** Work that was cut off has been named, so the scopes that it holds need not be. */
  private named = false;

  constructor(private readonly engine: Engine) {}

  async run(listeners: readonly Listener[], sources: readonly WorkSource[]): Promise<Failure[]> {
    const { engine } = this;
    const failures = (engine.failures = []);
    for (const listener of listeners) await this.tell(listener);

    const timer = setTimeout(() => this.deadline.abort(), engine.shutdownTimeout);
    await Promise.all(sources.map((source) => this.stop(source)));
    await this.endOpenScopes();
    // A request that was cut off saves its session in the next turn, and needs its client for that.
    if (this.deadline.signal.aborted) await setImmediate();
    await this.end([engine.root]);
    await this.endOpenScopes(); // Those that a singleton's hook opened and left.
    clearTimeout(timer);
    engine.carrier.disable();
    return failures;
  }

  private async tell({ name, call }: Listener): Promise<void> {
    const timeout = this.engine.shutdownTimeout;
    try {
      const result = call();
      if (isThenable(result))
        await withTimeout(result, timeout, () => destroyTimedOut(name, timeout));
    } catch (error) {
      this.engine.report({ subject: name, error });
    }
  }

  private async stop(source: WorkSource): Promise<void> {
    const { signal } = this.deadline;
    // Listening first, so that the work is named before the source cuts it off.
    const name = (): void => source.running().forEach((subject) => this.cutOff(subject));
    signal.addEventListener('abort', name);
    try {
      await Promise.race([source.stop(signal), this.expired]);
    } catch (error) {
      this.engine.report({ subject: 'Stopping', error });
    } finally {
      signal.removeEventListener('abort', name);
    }
  }

  private cutOff(subject: string): void {
    this.named = true;
    this.engine.report({ subject, error: shutdownTimedOut(subject, this.engine.shutdownTimeout) });
  }

  /** Running work may open more scopes, so this goes round until none is left or time is up. */
  private async endOpenScopes(): Promise<void> {
    const { openScopes } = this.engine;
    for (let last = false; !last && openScopes.newestFirst().length > 0;) {
      last = this.deadline.signal.aborted;
      for (const name of this.innermostFirst()) {
        await this.end(openScopes.newestFirst().filter((scope) => scope.name === name));
      }
    }
  }

  /** Requests, then connections, then each other scope before those whose beans it uses. */
  private innermostFirst(): Set<ScopeName> {
    const { plan, openScopes } = this.engine;
    const open = new Set(openScopes.newestFirst().map(({ name }) => name));
    const byRank = plan.beans.map(({ scope }) => scope).filter((name) => open.has(name));
    return new Set(['request', 'websocket', ...byRank.toReversed(), ...open]);
  }

  private async end(scopes: readonly Scope[]): Promise<void> {
    const ended = Promise.all(scopes.map((scope) => scope.whenEnded()));
    for (const scope of scopes) scope.close();
    await Promise.race([ended, this.expired]);
    const stuck = scopes.find((scope) => scope.held);
    if (stuck && !this.named) {
      this.cutOff(
        stuck === this.engine.root
          ? 'Work passed to waitUntil(), or a construction,'
          : `Work in a ${stuck.name} scope`,
      );
    }
    for (const scope of scopes) scope.ignoreHolds();
    await ended; // Each destroy hook has a timeout of its own.
  }
}
