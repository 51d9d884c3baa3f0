import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { BeanwireError } from 'beanwire';
import { messageOf } from '../terminal.js';
import { refuseToOverwrite, shown, type Changes, type Edit } from './changes.js';
import { invalidName } from './name.js';
import { nearestModule, place } from './place.js';
import { register, type Registration } from './register.js';
import { decodeSource } from './source-file.js';
import { outline } from './syntax.js';
import { GENERATORS, type Kind } from './templates/generators.js';

/** What the user asked `generate` for. */
export interface Wanted {
  readonly kind: Kind;
  /** As typed: a name, perhaps after some folders. */
  readonly name: string;
  /** The project's `src`. */
  readonly source: string;
  /** Where the user is. */
  readonly from: string;
  readonly tests: boolean;
  /** The file to register in: the nearest unless given, and none if `false`. */
  readonly module?: string | false;
}

/** Works out everything that `generate` would write, and writes nothing. */
export function planChanges(wanted: Wanted): Changes {
  const { name, folder } = place(wanted.name, wanted.kind, wanted.source, wanted.from);
  const { list, suffix, write } = GENERATORS[wanted.kind];
  const className = name.pascal + suffix;
  const stem = `${name.kebab}.${suffix.toLowerCase()}`;
  const files = write({ ...name, className, stem });

  const [imports = ''] = files[`${stem}.ts`]!.split('\n\n');
  if (outline(imports).names.has(className))
    throw invalidName(wanted.name, `${className} is a name of beanwire's that the file needs`);

  const kept = Object.entries(files).filter(([file]) => wanted.tests || !file.includes('.test.ts'));
  const created = new Map(kept.map(([file, text]) => [join(folder, file), text]));
  refuseToOverwrite({ created });
  if (wanted.module === false) return { created };

  const path = wanted.module ?? nearestModule(folder, wanted.source);
  const steps = relative(dirname(path), join(folder, `${stem}.js`)).replaceAll(sep, '/');
  const importPath = steps.startsWith('../') ? steps : `./${steps}`;
  return { created, edited: edit(path, { list, className, importPath }) };
}

function edit(path: string, registration: Registration): Edit {
  try {
    const file = decodeSource(readFileSync(path));
    const after = register(file.text, registration);
    return { path, before: file.text, after, bytes: file.encode(after) };
  } catch (error) {
    const { className, list } = registration;
    throw new BeanwireError(
      'CANNOT_REGISTER',
      `${className} cannot be added to ${shown(path)}: ${messageOf(error)}. Nothing was written.\nFix: pass --no-register and add it to a module's ${list} yourself, or choose a module with --module FILE.`,
    );
  }
}
