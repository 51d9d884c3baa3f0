import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Settings } from '../settings.js';
import { pinContender } from './cores.js';

/** A program under `contenders/`, with its arguments. */
export interface Entry {
  readonly name: string;
  readonly program: string;
  readonly args?: readonly string[];
}

const PATIENCE = 120_000;

/** A contender's process. */
export class Contender {
  readonly #child: ChildProcess;
  readonly #exited: Promise<unknown>;

  constructor(
    readonly entry: Entry,
    settings: Settings,
    execArgv: string[] = [],
  ) {
    this.#child = fork(
      new URL(`../contenders/${entry.program}.js`, import.meta.url),
      entry.args ?? [],
      {
        execPath: settings.node,
        execArgv,
        env: { ...process.env, NODE_ENV: 'production' },
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      },
    );
    this.#exited = once(this.#child, 'close');
  }

  get pid(): number {
    return this.#child.pid!;
  }

  /** Its next message. */
  async hear<T>(): Promise<T> {
    const heard = once(this.#child, 'message', { signal: AbortSignal.timeout(PATIENCE) });
    const message = await Promise.race([heard, this.#exited.then(() => undefined)]);
    if (!message) throw new Error(`${this.entry.program} exited without an answer.`);
    return message[0] as T;
  }

  /** Only once it has started, or the threads that it starts would be pinned too. */
  pin(): void {
    pinContender(this.pid);
  }

  ask<T = number>(question: string | number): Promise<T> {
    this.#child.send(question);
    return this.hear();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#child.kill('SIGKILL');
    await this.#exited;
  }
}
