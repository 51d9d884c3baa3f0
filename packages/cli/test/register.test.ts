import { describe, expect, it } from 'vitest';
import { register } from '../src/generate/register.js';
import { decodeSource } from '../src/generate/source-file.js';

const add = (source) =>
  register(source, { list: 'providers', className: 'Tax', importPath: './tax.js' });
const HEAD = "import { Module } from 'beanwire';\n";
const IMPORT = "import { Tax } from './tax.js';\n";
const TAIL = '\nexport class AppModule {}\n';

describe('registering a class', () => {
  it.each([
    ['@Module()', '@Module({ providers: [Tax] })'],
    ['@Module({})', '@Module({ providers: [Tax] })'],
    ['@Module({ providers: [] })', '@Module({ providers: [Tax] })'],
    ['@Module({ providers: [A] })', '@Module({ providers: [A, Tax] })'],
    ["@Module({ 'providers': [A,] })", "@Module({ 'providers': [A, Tax,] })"],
    ['@Module({ imports: [A] })', '@Module({ imports: [A], providers: [Tax] })'],
    ['@Module({ providers })', '@Module({ providers: [...providers, Tax] })'],
    [
      '@Module({ providers: await scan(url) })',
      '@Module({ providers: [...await scan(url), Tax] })',
    ],
    ['@Module({ providers: a ? b : [] })', '@Module({ providers: [...a ? b : [], Tax] })'],
    ['@Module({ providers: [A] as const })', '@Module({ providers: [A, Tax] as const })'],
    ['@Module({ ...base, providers: [A] })', '@Module({ ...base, providers: [A, Tax] })'],
    ['@bw.Module({ providers: [A] })', '@bw.Module({ providers: [A, Tax] })'],
    ['@Module({\n})', '@Module({\n  providers: [Tax],\n})'],
    [
      '@Module({\n\timports: [A] // why\n})',
      '@Module({\n\timports: [A], // why\n\tproviders: [Tax]\n})',
    ],
    [
      '@Module({\n  providers: [\n    A, // ], first\n    // B,\n  ],\n})',
      '@Module({\n  providers: [\n    A, // ], first\n    Tax,\n    // B,\n  ],\n})',
    ],
    [
      '@Module({\n  providers: [\n    provide<Map<A, B>>(T, {\n      useValue: x,\n    }),\n  ],\n})',
      '@Module({\n  providers: [\n    provide<Map<A, B>>(T, {\n      useValue: x,\n    }),\n    Tax,\n  ],\n})',
    ],
    [
      '@Module({ imports: [X.forRoot({ providers: [A] })] })',
      '@Module({ imports: [X.forRoot({ providers: [A] })], providers: [Tax] })',
    ],
  ])('turns %j into %j', (before, after) => {
    expect(add(HEAD + before + TAIL)).toBe(HEAD + IMPORT + after + TAIL);
  });

  it.each([
    '// @Module({ providers: [] }) Tax',
    "const text = '@Module({ providers: [';",
    'const text = `${a}]) ${`@Module(`}`;',
    'const pattern = /[(\'"]@Module\\(/u;',
    'const half = total! / 2, third = (a as number) / 3;',
    'class Pool<T extends { a?: Map<string, T[]> }> { #size = 0; @Inject() b!: T }',
    'const later = await import("./later.js"), here = import.meta.url;',
  ])('is not misled by %s', (code) => {
    expect(add(`${HEAD}${code}\n@Module({})${TAIL}`)).toBe(
      `${HEAD}${IMPORT}${code}\n@Module({ providers: [Tax] })${TAIL}`,
    );
  });

  it("follows the file's quotes, semicolons, spacing and line ends", () => {
    expect(
      add(
        'import {Module} from "beanwire" // ours\r\n@Module({\r\n    imports: [],\r\n})\r\nclass A {}',
      ),
    ).toBe(
      'import {Module} from "beanwire" // ours\r\nimport {Tax} from "./tax.js"\r\n@Module({\r\n    imports: [],\r\n    providers: [Tax],\r\n})\r\nclass A {}',
    );
  });

  it('imports after the attributes of the last import', () => {
    const json = "import data from './data.json' with { type: 'json' };\n";
    expect(add(`${HEAD}${json}@Module({})${TAIL}`)).toContain(json + IMPORT);
  });

  it.each([
    ['class A {}', 'it has no @Module'],
    ['@Module({}) class A {} @Module({}) class B {}', 'it has 2 modules'],
    ['@Module(metadata) class A {}', 'not an object literal'],
    ['@Module({ ...base }) class A {}', 'may come from a spread'],
    ['@Module({ providers: [], ...base }) class A {}', 'may come from a spread'],
    ['@Module({ providers: all<A, B>() }) class A {}', 'not a plain list'],
    ['@Module({ providers: [Tax] }) class A {}', 'already uses the name Tax'],
    ['@Module({ providers: [ }) class A {}', 'on line 2 closes nothing'],
    ['@Module({ providers: [', 'on line 2 is not closed'],
  ])('refuses %s', (source, reason) => expect(() => add(HEAD + source)).toThrow(reason));

  it.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('keeps a file in %s', (_, encode) => {
    const file = decodeSource(encode(`// café\n${HEAD}@Module({})${TAIL}`));
    expect(file.encode(add(file.text))).toEqual(
      encode(`// café\n${HEAD}${IMPORT}@Module({ providers: [Tax] })${TAIL}`),
    );
  });
});
