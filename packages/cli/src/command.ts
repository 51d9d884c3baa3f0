import { parseArgs } from 'node:util';
import { BeanwireError } from 'beanwire';
import { didYouMean } from './did-you-mean.js';
import { table } from './terminal.js';

export interface Option {
  /** What the help calls its value. An option without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

/** One use of a command. */
export interface Call {
  /** The whole command line, to hand over to another copy of beanwire. */
  readonly argv: readonly string[];
  readonly operands: readonly string[];
  has(option: string): boolean;
  /** The last value given. */
  value(option: string): string | undefined;
  values(option: string): string[];
}

export interface Command {
  readonly name: string;
  readonly alias?: string;
  /** As the help shows them: `NAME` is required, `[FILE]` is not. */
  readonly operands: readonly string[];
  readonly summary: string;
  readonly details: string;
  readonly options: Readonly<Record<string, Option>>;
  /** Gives the exit status; nothing means 0. */
  run(call: Call): number | void | Promise<number | void>;
}

export function invalidArguments(message: string, command?: Command): BeanwireError {
  const help = command ? `beanwire ${command.name} --help` : 'beanwire --help';
  return new BeanwireError('INVALID_ARGUMENTS', `${message}\nSee "${help}".`);
}

function optionsOf(command: Command): Map<string, Option> {
  return new Map(
    Object.entries({ ...command.options, help: { short: 'h', help: 'Show this help' } }),
  );
}

export function parse(command: Command, args: readonly string[]): Call | 'help' {
  const options = optionsOf(command);
  const config = [...options].map(([name, { value, short }]) => {
    return [name, { type: value ? 'string' : 'boolean', ...(short && { short }) }] as const;
  });
  // Not strict: the messages below know the command, and Node's do not.
  const { tokens, positionals } = parseArgs({
    args: [...args],
    options: Object.fromEntries(config),
    strict: false,
    tokens: true,
  });
  const given = tokens.filter((token) => token.kind === 'option');
  if (given.some(({ name }) => name === 'help')) return 'help';

  const refuse = (message: string): never => {
    throw invalidArguments(message, command);
  };
  for (const { name, rawName, value, inlineValue } of given) {
    const flags = [...options.keys()].map((known) => `--${known}`);
    const option =
      options.get(name) ?? refuse(`There is no option ${rawName}.${didYouMean(rawName, flags)}`);
    if (option.value && (!value || (!inlineValue && value.startsWith('-'))))
      refuse(`${rawName} needs a value: ${rawName} ${option.value}.`);
    if (!option.value && value !== undefined) refuse(`${rawName} takes no value.`);
  }
  const missing = command.operands.slice(positionals.length).filter((o) => !o.startsWith('['));
  if (missing.length > 0) refuse(`"beanwire ${command.name}" needs ${missing.join(' and ')}.`);
  const extra = positionals[command.operands.length];
  if (extra !== undefined)
    refuse(`"${extra}" is one argument too many. Put a name with spaces in quotes.`);

  const values = (option: string): string[] =>
    given.filter(({ name }) => name === option).map(({ value }) => value ?? '');
  return {
    argv: [command.name, ...args],
    operands: positionals,
    has: (option) => values(option).length > 0,
    value: (option) => values(option).at(-1),
    values,
  };
}

export function helpFor(command: Command): string {
  const rows = [...optionsOf(command)].map(([name, { short, value, help }]) => [
    `  ${short ? `-${short},` : '   '} --${name} ${value ?? ''}`,
    help,
  ]);
  return [
    `Usage: ${['beanwire', command.name, ...command.operands].join(' ')} [options]`,
    `${command.summary}.`,
    command.details,
    `Options:\n${table(rows)}`,
  ].join('\n\n');
}
