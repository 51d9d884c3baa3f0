import type { LoggerOptions } from 'pino';
import { invalidOption } from './errors/runtime-errors.js';
import type { Log } from './model/log.js';
import { isObject } from './model/token.js';
import { hideCredentials } from './services/logging/hide-credentials.js';

/** `false` for silence, pino's options, or a logger with pino's methods. */
export type LoggerOption = boolean | LoggerOptions | (Partial<Log> & Pick<Log, 'warn'>);

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;

function ignore(): void {}

/** Turns the `logger` option into a logger. pino is loaded only if it is to be used. */
export async function createLog(option: LoggerOption = true): Promise<Log> {
  if (option === false) return complete({ level: 'silent' });
  if (option !== true && !isObject(option)) {
    throw invalidOption('logger', option, 'false, pino options or a logger');
  }
  if (option !== true && LEVELS.some((level) => typeof Reflect.get(option, level) === 'function')) {
    return complete(option as Partial<Log>);
  }
  return createPino(option === true ? {} : (option as LoggerOptions));
}

async function createPino(given: LoggerOptions): Promise<Log> {
  const { pino } = await import('pino');
  const theirs = given.hooks?.streamWrite;
  const streamWrite = theirs ? (line: string) => theirs(hideCredentials(line)) : hideCredentials;
  const options = { ...given, hooks: { ...given.hooks, streamWrite } };
  if (!process.stdout.isTTY || given.transport) return pino(options);
  const { build } = await import('pino-pretty');
  const { messageKey, errorKey = 'err' } = given;
  const layout = { ignore: 'pid,hostname', singleLine: true, errorLikeObjectKeys: [errorKey] };
  // Synchronous, so that the last lines before an exit are not lost.
  return pino(options, build({ ...layout, ...(messageKey && { messageKey }), sync: true }));
}

/** Fills in what a logger lacks, so that `console`, or a test's `{ warn }`, will do. */
function complete(given: Partial<Log>): Log {
  if ([...LEVELS, 'child' as const].every((key) => typeof given[key] === 'function'))
    return given as Log;
  const methods = Object.fromEntries(
    LEVELS.map((level) => [level, given[level]?.bind(given) ?? ignore]),
  );
  const log = {
    ...methods,
    level: given.level ?? 'info',
    child: (fields: object) => (given.child ? complete(given.child(fields)) : log),
  } as Log;
  return log;
}
