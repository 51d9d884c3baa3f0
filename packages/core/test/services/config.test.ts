import { mkdtempSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  ConfigModule,
  createContainer,
  defineConfig,
  Inject,
  Injectable,
  Module,
  type ConfigOf,
  type ConfigOptions,
} from 'beanwire';
import * as v from 'valibot';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';

const home = process.cwd();
let folder: string;
beforeEach(() => process.chdir((folder = mkdtempSync(join(tmpdir(), 'config-')))));
afterEach(() => {
  process.chdir(home);
  rmSync(folder, { recursive: true });
  vi.unstubAllEnvs();
});

const ALL = defineConfig(
  z
    .record(z.string(), z.string())
    .transform((env) =>
      Object.fromEntries(Object.entries(env).filter(([k]) => k.startsWith('T_'))),
    ),
);

const boot = (options: ConfigOptions, profiles: string[] = []) =>
  createContainer(ConfigModule.forRoot(options), { logger: false, profiles });

async function read(content: string | Buffer) {
  writeFileSync('.env', content);
  await using container = await boot({ configs: [ALL] });
  return container.get(ALL);
}

const failure = (work: Promise<unknown>) =>
  work.then(
    () => expect.unreachable(),
    (error) => error.cause as Error & { code: string },
  );

describe('a config', () => {
  it('is injected in any module, as its schema made it', async () => {
    const SERVER = defineConfig(
      z.object({ T_PORT: z.coerce.number(), T_HOST: z.string().default('here') }),
    );
    @Injectable()
    class Server {
      constructor(@Inject(SERVER) readonly config: ConfigOf<typeof SERVER>) {}
    }
    @Module({ providers: [Server] })
    class Feature {}
    @Module({ imports: [ConfigModule.forRoot({ configs: [SERVER] }), Feature] })
    class App {}
    vi.stubEnv('T_PORT', '80');
    await using container = await createContainer(App, { logger: false });
    expect(container.get(Server).config).toEqual({ T_PORT: 80, T_HOST: 'here' });
  });

  it('takes the process over the profile file over .env, and changes no variable', async () => {
    writeFileSync('.env', 'T_A=base\nT_B=base\nT_C=base');
    writeFileSync('.env.dev', 'T_B=dev\nT_C=dev');
    writeFileSync('.env.prod', 'T_A=prod');
    vi.stubEnv('T_C', 'process');
    await using container = await boot({ configs: [ALL] }, ['dev', 'eu']);
    expect(container.get(ALL)).toEqual({ T_A: 'base', T_B: 'dev', T_C: 'process' });
    expect(process.env.T_A).toBeUndefined();
  });

  it('reads only the given files, the later winning', async () => {
    writeFileSync('.env', 'T_C=default');
    writeFileSync('a', 'T_A=a\nT_B=a');
    writeFileSync('b', 'T_B=b');
    await using container = await boot({ configs: [ALL], files: ['a', pathToFileURL('b')] });
    expect(container.get(ALL)).toEqual({ T_A: 'a', T_B: 'b' });
  });

  it('needs a given file, but no default one', async () => {
    mkdirSync('.env');
    await (await boot({ configs: [ALL] })).close();
    const error = await failure(boot({ configs: [ALL], files: ['gone.env'] }));
    expect(error.code).toBe('INVALID_ENV_FILE');
    expect(error.message).toMatch(/gone\.env does not exist/);
  });

  it('names every bad setting of every config in one error', async () => {
    writeFileSync('.env', 'T_PORT=0\nT_MODE=prod\nT_NAME=');
    vi.stubEnv('T_URL', 'hunter2');
    const configs = [
      defineConfig(z.object({ T_PORT: z.coerce.number().min(1024), T_KEY: z.string() })),
      defineConfig(z.object({ T_MODE: z.enum(['dev', 'production']), T_NAME: z.string().min(1) })),
      defineConfig(v.objectAsync({ T_URL: v.pipe(v.string(), v.toUpperCase(), v.url()) })),
    ];
    const error = await failure(boot({ configs }));
    expect(error.code).toBe('INVALID_CONFIG');
    expect(error.message.split('\n')).toEqual([
      '5 problems with the settings:',
      '- T_PORT (.env, line 1): Too small: expected number to be >=1024',
      '- T_KEY is not set.',
      '- T_MODE (.env, line 2): Invalid option: expected one of "dev"|"production"',
      '- T_NAME (.env, line 3) is empty: Too small: expected string to have >=1 characters',
      '- T_URL (the environment): Invalid URL',
    ]);
  });

  it.each([
    [
      'a custom message',
      z.object({
        T_A: z.string().refine(() => false, { error: (i) => `no ${JSON.stringify(i.input)}` }),
      }),
    ],
    ['a rule across settings', z.object({ T_A: z.string() }).refine(() => false, 'not s3cr"et(')],
    ['a schema that throws', z.object({ T_A: z.string().transform((text) => JSON.parse(text)) })],
    ['valibot', v.object({ T_A: v.picklist(['x']) })],
  ])('prints no value through %s', async (_, schema) => {
    vi.stubEnv('T_A', 's3cr"et(');
    const error = await failure(boot({ configs: [defineConfig<unknown>(schema)] }));
    expect(error.code).toBe('INVALID_CONFIG');
    expect(error.stack).not.toContain('s3cr');
    expect(error.cause).toBeUndefined();
  });

  it('refuses what is not a schema or a config', () => {
    expect(() => defineConfig({} as never)).toThrow(/Standard Schema/);
    expect(() => ConfigModule.forRoot({ configs: [z.object({})] } as never)).toThrow(
      /defineConfig/,
    );
    expect(() => ConfigModule.forRoot(undefined as never)).toThrow(/defineConfig/);
    expect(() => ConfigModule.forRoot({ configs: [], file: [] } as never)).toThrow(/"files"/);
  });
});

describe('an env file', () => {
  const text = '# note\nT_A=café\n\nT_B="two\nlines"\n';
  const utf16 = (from: string) => Buffer.from(from, 'utf16le');

  it.each([
    ['UTF-8', text],
    ['a byte-order mark', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16LE', utf16(`\uFEFF${text}`)],
    ['UTF-16BE', utf16(`\uFEFF${text}`).swap16()],
    ['unmarked UTF-16LE', utf16(text)],
    ['unmarked UTF-16BE', utf16(text).swap16()],
  ])('reads the same with %s', async (_, content) => {
    expect(await read(content)).toEqual({ T_A: 'café', T_B: 'two\nlines' });
  });

  it.each([
    ['export T_A=x', 'x'],
    ['\t T_A = x y  ', 'x y'],
    ['T_A=x # note', 'x'],
    ['T_A= # note', ''],
    ['T_A=#fff', '#fff'],
    ['T_A=pa#ss=$HOME', 'pa#ss=$HOME'],
    [`T_A=" x # y " # it's "z"`, ' x # y '],
    [String.raw`T_A="a\nb \"c\" \\ \d"`, 'a\nb "c" \\ \\d'],
    [String.raw`T_A='C:\new'`, String.raw`C:\new`],
    ['T_A=`"it\'s"`', `"it's"`],
    ['T_A={"a":1}', '{"a":1}'],
    ['T_A=1\nT_A=2', '2'],
  ])('reads %j as %j', async (line, value) => {
    expect(await read(line)).toEqual({ T_A: value });
  });

  it.each([
    [Buffer.from('T_A=1\nT_B=s3cré', 'latin1'), /line 2, is not UTF-8.*legacy encoding/],
    [Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), /neither UTF-8 nor UTF-16/],
    ['T_A=1\nT_B: s3cr', /line 2, is neither NAME=value/],
    ['T_A="s3cr\nT_B=2', /line 1, opens a quote/],
    ['T_A="s3cr\nT_B="2"', /line 1, has text after the closing quote/],
    ['T_A=“s3cr”', /line 1, has typographic quotes/],
  ])('is refused by name and line, without its text: case %#', async (content, message) => {
    const error = await failure(read(content));
    expect(error.code).toBe('INVALID_ENV_FILE');
    expect(error.message).toMatch(message);
    expect(error.message).toMatch(/^\.env/);
    expect(error.message).not.toContain('s3cr');
  });
});
