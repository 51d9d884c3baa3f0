import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { CHECKOUT, LISTENING, scratchFolder, start, succeed, writeFiles } from '../cli/shell.js';
import { commit, QUICK } from './copies.js';

const FILES = {
  'package.json': JSON.stringify({ name: 'legacy', type: 'commonjs' }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      target: 'es2023',
      module: 'nodenext',
      types: ['node'],
      typeRoots: [join(CHECKOUT, 'node_modules/@types')],
      strict: true,
      skipLibCheck: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      rootDir: 'src',
      outDir: 'dist',
    },
  }),
  'src/app.module.ts': `
    import { Module, RequestScope } from 'beanwire';
    import { Controller, Get } from 'beanwire/http';

    let tickets = 0;
    @RequestScope() class Ticket { readonly number = ++tickets; }

    @Controller()
    class Desk {
      constructor(private readonly ticket: Ticket) {}
      @Get() twice() { return [this.ticket.number, this.ticket.number]; }
    }

    @Module({ controllers: [Desk], providers: [Ticket] })
    export class AppModule {}`,
  'src/main.ts': `
    import { createApp } from 'beanwire/http';
    import { AppModule } from './app.module';

    createApp(AppModule, { logger: false }).then((app) => app.listen({ port: 0 })).then(console.log);`,
};

const folder = scratchFolder();
const project = join(folder, 'legacy');
const NPX = ['npm', 'exec', '--no', '--', 'beanwire'];
let repository;

describe('a CommonJS project that installs from a git URL', () => {
  beforeAll(async () => {
    repository = await commit(folder);
    writeFiles(project, FILES);
    await succeed(project, ['npm', 'install', repository], QUICK);
    await succeed(project, [join(CHECKOUT, 'node_modules/.bin/tsc')]);
  }, 900_000);

  it('serves a request-scoped route', async () => {
    expect(readFileSync(join(project, 'dist/main.js'), 'utf8')).toContain(
      'require("beanwire/http")',
    );
    const url = await start(project, [process.execPath, 'dist/main.js']).printed(LISTENING);

    expect(await (await fetch(url)).json()).toEqual([1, 1]);
    expect(await (await fetch(url)).json()).toEqual([2, 2]);
  });

  it('can require the testing module', async () => {
    const code = 'typeof require("beanwire/testing").Test.createTestingModule';
    expect(await succeed(project, [process.execPath, '--print', code])).toBe('function\n');
  });

  it('is told which optional peer it lacks', async () => {
    const code = `const { ClsModule, createContainer } = require('beanwire');
      createContainer(ClsModule.forRoot({ namespace: 'a' }), { logger: false })
        .catch((error) => console.log((error.cause ?? error).code, error.message));`;
    expect(await succeed(project, [process.execPath, '--eval', code])).toMatch(
      /^MISSING_PEER.*npm install cls-hooked/,
    );
  });

  it('can be checked', async () => {
    expect(await succeed(project, [...NPX, 'check'])).toContain('No wiring problems');
  });

  it('makes new services that depend on the same commit', async () => {
    await succeed(project, [...NPX, 'new', '../shop']);
    const { dependencies } = JSON.parse(readFileSync(join(folder, 'shop/package.json'), 'utf8'));
    expect(dependencies.beanwire.split('#')).toEqual([
      repository,
      expect.stringMatching(/^[\da-f]{40}$/),
    ]);
  });
});
