import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Problem } from '../model/problem.js';
import { tokenName, type AbstractClass, type Token } from '../model/token.js';
import { didYouMean } from './nearest.js';
import { describeToken, describeValue, listed, problem } from './wording.js';

export type ListName = 'imports' | 'providers' | 'controllers' | 'exports';

/** One entry of one of a module's lists. */
export interface Entry {
  readonly module: ModuleNode;
  readonly list: ListName;
  readonly index: number;
  /** The token of a provider object, which is easier to find than its place. */
  readonly token?: Token;
}

const CODES: Record<ListName, string> = {
  imports: 'INVALID_MODULE',
  providers: 'INVALID_PROVIDER',
  controllers: 'INVALID_PROVIDER',
  exports: 'INVALID_EXPORT',
};

const EXPECTED: Record<ListName, string> = {
  imports: 'a @Module() class, a dynamic module or () => Module',
  providers: 'a class, or { provide, useClass | useValue | useFactory | useExisting }',
  controllers: 'a @Controller() class',
  exports: 'a token or an imported module',
};

function at({ module, list, index, token }: Entry): string {
  const which = token === undefined ? '' : ` (${describeToken(token)})`;
  return `${module.name}, entry ${index + 1} of ${list}${which},`;
}

export function undefinedEntry(entry: Entry, part?: string): Problem {
  return problem(
    CODES[entry.list],
    `${at(entry)} ${part ? `has an undefined ${part}` : 'is undefined'}.`,
    'The usual cause is an import cycle: the file that defines it had not finished loading.',
    entry.list === 'imports'
      ? 'Fix: write it as () => OtherModule, or remove the cycle between the files.'
      : "Fix: remove the cycle between the files, often by importing from the class's own file and not from an index file.",
  );
}

export function unexpectedEntry(entry: Entry, value: unknown): Problem {
  const fix =
    value instanceof Promise
      ? 'await it'
      : Array.isArray(value)
        ? `spread it, as in ${entry.list}: [...list]`
        : `list ${EXPECTED[entry.list]}`;
  const what =
    value instanceof Promise
      ? 'a promise'
      : Array.isArray(value)
        ? 'an array'
        : describeValue(value);
  return problem(CODES[entry.list], `${at(entry)} is ${what}.`, `Fix: ${fix}.`);
}

export function invalidProvider(entry: Entry, fault: string, fix: string): Problem {
  return problem('INVALID_PROVIDER', `${at(entry)} ${fault}`, `Fix: ${fix}.`);
}

export function wrongList(entry: Entry, type: AbstractClass, belongs: ListName): Problem {
  const name = tokenName(type);
  const fix = `Fix: move ${name} to ${belongs}`;
  const lacks = entry.list === 'imports' ? '@Module()' : '@Controller()';
  if (belongs === 'providers') {
    const fault = `${at(entry)} is ${name}, which has no ${lacks}.`;
    return problem('WRONG_LIST', fault, `${fix}, or mark it ${lacks}.`);
  }
  const kind = belongs === 'imports' ? 'a module' : 'a controller';
  return problem('WRONG_LIST', `${at(entry)} is ${name}, which is ${kind}.`, `${fix}.`);
}

export function notAModule(value: unknown): Problem {
  return problem(
    'INVALID_MODULE',
    `The root module is ${describeValue(value)}, which is not a module.`,
    'Fix: pass a class marked @Module(), or a dynamic module.',
  );
}

export function invalidModuleKey(module: ModuleNode, key: string, known: string[]): Problem {
  return known.includes(key)
    ? problem('INVALID_MODULE', `${key} of ${module.name} is not an array.`, 'Fix: put it in [ ].')
    : problem(
        'INVALID_MODULE',
        `${module.name} has the unknown option "${key}".${didYouMean(key, known)}`,
        `Fix: use ${listed(known, 'or')}.`,
      );
}

export function exportOfUnimported(entry: Entry, type: AbstractClass): Problem {
  return problem(
    'INVALID_EXPORT',
    `${entry.module.name} exports the module ${tokenName(type)}, but does not import it.`,
    `Fix: add ${tokenName(type)} to the imports of ${entry.module.name}.`,
  );
}

export function exportOfUnseen(module: ModuleNode, token: Token, homes: string[]): Problem {
  const name = describeToken(token);
  return problem(
    'INVALID_EXPORT',
    `${module.name} exports ${name}, but sees no such bean.`,
    homes.length > 0 && `${name} is provided by ${listed(homes)}.`,
    homes.length > 0
      ? `Fix: export it from ${homes[0]} and import that module in ${module.name}, or remove the export.`
      : `Fix: add ${name} to the providers of ${module.name}, or remove the export.`,
  );
}

export function duplicateProvider(type: Token, definitions: readonly Definition[]): Problem {
  const modules = definitions.map(({ module }) => module.name).toSorted();
  return problem(
    'DUPLICATE_PROVIDER',
    `${describeToken(type)} is provided by ${listed(modules)}, so there are ${modules.length} separate beans.`,
    'Fix: to share one, provide it in one module, export it, and import that module in the others.',
  );
}

export function invalidExtension(module: ModuleNode): Problem {
  return problem(
    'INVALID_PROVIDER',
    `${module.name} provides EXTENSION, but not as an object in useValue. Extensions run before any bean is built.`,
    'Fix: write { provide: EXTENSION, useValue: extension }.',
  );
}
