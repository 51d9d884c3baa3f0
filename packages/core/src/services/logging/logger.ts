import { defineBuiltIn } from '../../declare/built-ins.js';
import type { Log } from '../../model/log.js';
import { RUNTIME, type Runtime } from '../../model/runtime.js';

type LogMethod = Log['info'];

/**
 * Writes to the app's log, with pino's methods. Every module can inject it. Its lines carry the
 * consumer's name as `bean`, and the current request's id as `reqId`.
 */
export abstract class Logger {
  abstract readonly trace: LogMethod;
  abstract readonly debug: LogMethod;
  abstract readonly info: LogMethod;
  abstract readonly warn: LogMethod;
  abstract readonly error: LogMethod;
  abstract readonly fatal: LogMethod;

  /** A logger whose lines also carry `fields`. */
  abstract child(fields: object): Logger;
}

type Level = Exclude<keyof Logger, 'child'>;

class BeanLogger extends Logger {
  readonly trace = this.#method('trace');
  readonly debug = this.#method('debug');
  readonly info = this.#method('info');
  readonly warn = this.#method('warn');
  readonly error = this.#method('error');
  readonly fatal = this.#method('fatal');
  readonly #runtime: Runtime;
  readonly #fields: object;

  constructor(runtime: Runtime, fields: object) {
    super();
    this.#runtime = runtime;
    this.#fields = fields;
  }

  child(fields: object): Logger {
    return new BeanLogger(this.#runtime, { ...this.#fields, ...fields });
  }

  // Fields go with each line, not into a pino child: the request changes from call to call, and a
  // child would keep the level that the log had when it was made.
  #method(level: Level): LogMethod {
    return (first: string | object, ...rest: unknown[]) => {
      const reqId = this.#runtime.current('request')?.scope?.id;
      const fields = reqId === undefined ? { ...this.#fields } : { ...this.#fields, reqId };
      if (first instanceof Error) Object.assign(fields, { err: first });
      else if (typeof first === 'object') Object.assign(fields, first);
      else rest.unshift(first);
      this.#runtime.log[level](fields, ...(rest as [string?, ...unknown[]]));
    };
  }
}

defineBuiltIn(Logger, {
  readsScopes: true,
  inject: [RUNTIME],
  perConsumer: (runtime: Runtime) => (bean) =>
    new BeanLogger(runtime, bean === undefined ? {} : { bean }),
});
