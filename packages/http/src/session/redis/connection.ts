import { BeanwireError } from 'beanwire';
import type { RedisSessionStoreOptions } from './redis-session-store.js';

/** Runs scripts, and gives up on a Redis that does not answer. */
export class Connection {
  private readonly options: { timeout: number; typeMapping: {} };
  /** Whether a command that was given up on is still unanswered. */
  private stalled = false;
  /** The commands that wait for that answer. A frozen Redis would let them pile up in the client. */
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly client: RedisSessionStoreOptions['client'],
    private readonly timeout: number,
  ) {
    // The client's timeout drops a command from its offline queue, so that it is not sent much
    // later. The empty mapping undoes one that the user may have set.
    this.options = { timeout, typeMapping: {} };
  }

  /** `undo` is queued behind a script that got no answer, and so may run yet. */
  run(script: string, keys: string[], args: string[], undo?: () => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      let answer: Promise<unknown> | undefined;
      let settled = false;
      const send = (): void => {
        answer = this.send(script, keys, args);
        void answer.then(resolve, reject).then(() => {
          settled = true;
          clearTimeout(timer);
        });
      };
      const giveUp = (): void => {
        if (settled) return;
        this.waiting.delete(send);
        if (answer) {
          this.stallOn(answer);
          undo?.();
        }
        reject(
          new BeanwireError('SESSION_UNAVAILABLE', `Redis did not answer in ${this.timeout} ms.`),
        );
      };
      // If it was this process that stood still, the answer is read before the immediate runs.
      const timer = setTimeout(() => setImmediate(giveUp), this.timeout);
      if (this.stalled) this.waiting.add(send);
      else send();
    });
  }

  /** EVAL, as EVALSHA would need a second trip after each restart, out of the commands' order. */
  async send(script: string, keys: string[], args: string[]): Promise<unknown> {
    return this.client.sendCommand(
      ['EVAL', script, String(keys.length), ...keys, ...args],
      this.options,
    );
  }

  private stallOn(answer: Promise<unknown>): void {
    this.stalled = true;
    const resume = (): void => {
      this.stalled = false;
      for (const send of this.waiting) send();
      this.waiting.clear();
    };
    answer.then(resume, resume);
  }
}
