import { BeanwireError } from 'beanwire';
import type { RedisSessionStoreOptions } from './redis-session-store.js';
import type { Script } from './scripts.js';

/** Is told whether the script is unanswered, and so may run yet. */
export type Failed = (error: unknown, pending: boolean) => void;

/** Runs scripts, and gives up on a Redis that does not answer. */
export class Connection {
  private readonly options: { timeout: number; typeMapping: {} };
  /** The scripts that Redis has been sent whole, and so should know by their hash. */
  private readonly sent = new Set<Script>();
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

  run(script: Script, keys: string[], args: string[], failed?: Failed): Promise<unknown> {
    return new Promise((resolve, reject) => {
      let answer: Promise<unknown> | undefined;
      let settled = false;
      const settle = (): void => {
        settled = true;
        clearTimeout(timer);
      };
      const fail = (error: unknown, pending: boolean): void => {
        settle();
        failed?.(error, pending);
        reject(error);
      };
      const send = (whole = !this.sent.has(script)): void => {
        answer = this.send(script, keys, args, whole);
        answer.then(
          (value) => (settle(), resolve(value)),
          (error: Error) => {
            if (settled) return;
            // Redis forgets its scripts at a restart or a failover.
            if (!whole && error.message.startsWith('NOSCRIPT')) send(true);
            else fail(error, false);
          },
        );
      };
      const giveUp = (): void => {
        if (settled) return;
        this.waiting.delete(send);
        if (answer) this.stallOn(answer);
        const message = `Redis did not answer in ${this.timeout} ms.`;
        fail(new BeanwireError('SESSION_UNAVAILABLE', message), answer !== undefined);
      };
      // If it was this process that stood still, the answer is read before the immediate runs.
      const timer = setTimeout(() => setImmediate(giveUp), this.timeout);
      if (this.stalled) this.waiting.add(send);
      else send();
    });
  }

  /** Queues a script behind all that was sent before, with no limit on the wait for its answer. */
  send(script: Script, keys: string[], args: string[], whole = true): Promise<unknown> {
    if (whole) this.sent.add(script);
    const [command, body] = whole ? ['EVAL', script.source] : ['EVALSHA', script.sha];
    return this.client.sendCommand(
      [command, body, String(keys.length), ...keys, ...args],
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
