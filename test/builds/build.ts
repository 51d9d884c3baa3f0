import { execFile } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { transformFileSync } from '@swc/core';
import { buildSync, type BuildOptions } from 'esbuild';
import { onTestFinished } from 'vitest';

export const repository = fileURLToPath(new URL('../../', import.meta.url));
export type Compiler = 'tsc' | 'swc' | 'esbuild';

const compilerOptions = {
  target: 'es2023',
  module: 'nodenext',
  strict: true,
  skipLibCheck: true,
  types: ['node'],
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  rootDir: 'src',
  outDir: 'dist',
};

/** Runs Node and gives what it printed. A failure rejects with all of its output. */
export async function node(cwd: string, ...args: string[]): Promise<string> {
  const env = { ...process.env, BEANWIRE_PROFILES: '' };
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, env }).catch(
    (error: Error & { stdout: string }) => Promise.reject(new Error(error.message + error.stdout)),
  );
  return stdout;
}

export function tsc(cwd: string, ...args: string[]): Promise<string> {
  return node(cwd, join(repository, 'node_modules/typescript/bin/tsc'), ...args);
}

/** A fixture, copied to a project of its own that has the built package installed. */
export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), 'beanwire-build-'));

  constructor(fixture: string, type: 'module' | 'commonjs' = 'module') {
    onTestFinished(() => rmSync(this.folder, { recursive: true }));
    cpSync(new URL(`fixtures/${fixture}`, import.meta.url), this.#at('src'), { recursive: true });
    mkdirSync(this.#at('node_modules'));
    mkdirSync(this.#at('dist'));
    symlinkSync(repository, this.#at('node_modules/beanwire'));
    this.install('@types');
    writeFileSync(this.#at('package.json'), JSON.stringify({ type }));
    this.configure({});
  }

  install(name: string): this {
    symlinkSync(join(repository, 'node_modules', name), this.#at(`node_modules/${name}`));
    return this;
  }

  configure(changes: object): this {
    const config = { compilerOptions: { ...compilerOptions, ...changes } };
    writeFileSync(this.#at('tsconfig.json'), JSON.stringify(config));
    return this;
  }

  /** Compiles src/ to dist/, file by file. */
  async compile(compiler: Compiler): Promise<this> {
    if (compiler === 'tsc') await tsc(this.folder);
    else if (compiler === 'swc') this.#swc();
    else this.#esbuild({ entryPoints: ['src/*.ts'], outdir: 'dist' });
    return this;
  }

  /** Replaces dist/main.js with a minified bundle of it. */
  minify(options: BuildOptions = { packages: 'external' }): this {
    const files = { entryPoints: ['dist/main.js'], outfile: 'dist/main.js', allowOverwrite: true };
    this.#esbuild({ ...files, bundle: true, minify: true, ...options });
    return this;
  }

  run(file = 'main.js', ...args: string[]): Promise<string> {
    return node(this.folder, `dist/${file}`, ...args);
  }

  #swc(): void {
    for (const file of readdirSync(this.#at('src'))) {
      const { code } = transformFileSync(this.#at(`src/${file}`), {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true },
        },
      });
      writeFileSync(this.#at(`dist/${file.replace(/ts$/, 'js')}`), code);
    }
  }

  #esbuild(options: BuildOptions): void {
    const target = { platform: 'node', format: 'esm', target: 'node20' } as const;
    buildSync({ absWorkingDir: this.folder, logLevel: 'silent', ...target, ...options });
  }

  #at(path: string): string {
    return join(this.folder, path);
  }
}
