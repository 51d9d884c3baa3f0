import type { Connection, Failed } from './connection.js';
import type { Script } from './scripts.js';

/**
 * A batch with this many characters, about ten calls, is sent at once. With larger ones the server and
 * Redis each stand idle while the other works, which costs more than the commands that it saves.
 */
const FULL = 3000;

interface Call {
  readonly resolve: (answer: unknown) => void;
  readonly reject: (error: unknown) => void;
  readonly failed: Failed;
}

interface Batch {
  readonly keys: string[];
  readonly args: string[];
  readonly calls: Call[];
  readonly sending: NodeJS.Immediate;
  size: number;
}

/**
 * Joins the calls of a script that are made in one turn of the event loop, for speed. A command costs
 * the client and Redis more than the work in it, and a busy server makes dozens in each turn.
 */
export class Batcher {
  private readonly batches = new Map<Script, Batch>();

  constructor(private readonly connection: Connection) {}

  /** As `Connection.run`. */
  run(script: Script, keys: string[], args: string[], failed: Failed): Promise<unknown> {
    if (!script.batched) return this.connection.run(script, keys, args, failed);
    return new Promise((resolve, reject) => {
      const batch = this.batches.get(script) ?? this.begin(script);
      batch.keys.push(...keys);
      batch.args.push(...args);
      batch.calls.push({ resolve, reject, failed });
      batch.size += lengthOf(keys) + lengthOf(args);
      if (batch.size >= FULL) this.send(script);
    });
  }

  private begin(script: Script): Batch {
    const sending = setImmediate(() => this.send(script));
    const batch = { keys: [], args: [], calls: [], sending, size: 0 };
    this.batches.set(script, batch);
    return batch;
  }

  private send(script: Script): void {
    const { keys, args, calls, sending } = this.batches.get(script)!;
    this.batches.delete(script);
    clearImmediate(sending);
    const failAll: Failed = (error, pending) => {
      for (const call of calls) fail(call, error, pending);
    };
    this.connection.run(script, keys, args, failAll).then(
      (answers) => calls.forEach((call, index) => settle(call, (answers as unknown[])[index])),
      // The calls have been told, unless the client threw as it was given the command.
      (error: unknown) => calls.forEach(({ reject }) => reject(error)),
    );
  }
}

function settle(call: Call, answer: unknown): void {
  if (answer instanceof Error) fail(call, answer, false);
  else call.resolve(answer);
}

function fail({ failed, reject }: Call, error: unknown, pending: boolean): void {
  failed(error, pending);
  reject(error);
}

function lengthOf(texts: string[]): number {
  return texts.reduce((sum, text) => sum + text.length, 0);
}
