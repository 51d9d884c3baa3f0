import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { pages, read, root } from './tree.js';

const run = promisify(execFile);

const examples = pages.flatMap((page) => {
  const text = read(page);
  return [...text.matchAll(/^```ts(?: (\w+))?\n([^]*?)^```/gm)].map((match) => ({
    name: `${basename(page, '.md')}-line-${text.slice(0, match.index).split('\n').length}`,
    mode: match[1] ?? 'compile',
    code: match[2] ?? '',
  }));
});
const named = (mode: string) => examples.filter((one) => one.mode === mode).map(({ name }) => name);

let folder: string;
let complaints: string;

beforeAll(async () => {
  // Inside node_modules, so that the examples find packages as a user's project would.
  mkdirSync(join(root, 'node_modules/.cache'), { recursive: true });
  folder = mkdtempSync(join(root, 'node_modules/.cache/examples-'));
  const checked = examples.filter(({ mode }) => mode !== 'fragment');
  for (const { name, code } of checked) writeFileSync(join(folder, `${name}.ts`), code);
  const compilerOptions = {
    target: 'es2023',
    lib: ['es2023', 'esnext.disposable'],
    module: 'nodenext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const files = checked.map(({ name }) => `${name}.ts`);
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  complaints = await run(join(root, 'node_modules/.bin/tsc'), ['-p', folder]).then(
    () => '',
    (error) => error.stdout || error.message,
  );
});
afterAll(() => rmSync(folder, { recursive: true }));

it("compiles the manual's examples", () => {
  expect(new Set(examples.map(({ mode }) => mode))).toEqual(
    new Set(['compile', 'run', 'serve', 'fragment']),
  );
  expect(complaints).toBe('');
});

it.each(named('run'))('runs %s', async (name) => {
  const { stderr } = await run(process.execPath, [`${name}.js`], { cwd: folder, timeout: 45_000 });
  expect(stderr).toBe('');
});

it.each(named('serve'))('serves %s', async (name) => {
  const env = { ...process.env, PORT: '0' };
  const child = spawn(process.execPath, [`${name}.js`], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  const URL_LINE = /^http:\/\/127\.0\.0\.1:\d+$/m;
  while (!URL_LINE.test(output)) await once(child.stdout, 'data');
  const response = await fetch(`${URL_LINE.exec(output)![0]}/no/such/route`);
  expect(await response.json()).toMatchObject({ status: 404 });
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
});
