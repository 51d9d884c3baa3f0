import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BeanwireError } from '../../errors/beanwire-error.js';
import { decodeEnvFile } from './decode-env-file.js';
import { parseEnvFile, type Variable } from './parse-env-file.js';

export type Environment = ReadonlyMap<string, Variable>;

/** A Python project often has a folder named `.env`. */
const ABSENT = new Set(['ENOENT', 'EISDIR']);

/** The variables of the files, then those of the process: of two with one name, the later wins. */
export async function readEnvironment(
  files: readonly (string | URL)[] | undefined,
  profiles: readonly string[],
): Promise<Environment> {
  const environment = new Map<string, Variable>();
  for (const file of files ?? ['.env', ...profiles.map((profile) => `.env.${profile}`)]) {
    const path = typeof file === 'string' ? file : fileURLToPath(file);
    const bytes = await read(path, files === undefined);
    if (!bytes) continue;
    for (const [name, variable] of parseEnvFile(decodeEnvFile(bytes, path), path))
      environment.set(name, variable);
  }
  for (const [name, value] of Object.entries(process.env)) {
    if (value !== undefined) environment.set(name, { value, origin: 'the environment' });
  }
  return environment;
}

async function read(path: string, optional: boolean): Promise<Buffer | undefined> {
  try {
    return await readFile(path);
  } catch (cause) {
    const { code = '' } = cause as NodeJS.ErrnoException;
    if (optional && ABSENT.has(code)) return undefined;
    const reason = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
    throw new BeanwireError('INVALID_ENV_FILE', `The env file ${resolve(path)} ${reason}.`, {
      cause,
    });
  }
}
