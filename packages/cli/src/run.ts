import { BeanwireError } from 'beanwire';
import { helpFor, invalidArguments, parse, type Command } from './command.js';
import { check } from './commands/check.js';
import { dev } from './commands/dev.js';
import { explain } from './commands/explain.js';
import { generate } from './commands/generate.js';
import { graph } from './commands/graph.js';
import { create } from './commands/new.js';
import { routes } from './commands/routes.js';
import { didYouMean } from './did-you-mean.js';
import { ownManifest } from './project/own-package.js';
import { messageOf, printError, print, table } from './terminal.js';

const COMMANDS: readonly Command[] = [create, generate, dev, check, routes, explain, graph];

/** Runs the command line `argv`, and gives its exit status. */
export async function run(argv: readonly string[]): Promise<number> {
  try {
    return (await dispatch(argv)) ?? 0;
  } catch (error) {
    const code = error instanceof BeanwireError ? error.code : 'COMMAND_FAILED';
    printError(code, messageOf(error));
    return code === 'INVALID_ARGUMENTS' ? 2 : 1;
  }
}

function dispatch(argv: readonly string[]): ReturnType<Command['run']> {
  const [name = '--help', ...rest] = argv;
  if (name === '--version' || name === '-v') return print(ownManifest().version);
  if (name === '--help' || name === '-h' || name === 'help')
    return print(rest[0] === undefined ? overview() : helpFor(commandNamed(rest[0])));
  const command = commandNamed(name);
  const call = parse(command, rest);
  return call === 'help' ? print(helpFor(command)) : command.run(call);
}

function commandNamed(name: string): Command {
  const command = COMMANDS.find((known) => known.name === name || known.alias === name);
  if (command) return command;
  const names = COMMANDS.map((known) => known.name);
  throw invalidArguments(`There is no command "${name}".${didYouMean(name, names)}`);
}

function overview(): string {
  return [
    'Usage: beanwire COMMAND [options]',
    table(
      COMMANDS.map(({ name, operands, summary }) => [`  ${name} ${operands.join(' ')}`, summary]),
    ),
    '"beanwire COMMAND --help" lists the options of a command; "beanwire --version" gives the version.',
  ].join('\n\n');
}
