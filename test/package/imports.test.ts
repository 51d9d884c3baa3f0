import { describe, expect, it } from 'vitest';
import { CHECKOUT, succeed } from '../cli/shell.js';

/** The URLs of the files that running `code` loads. V8 sees both kinds of module. */
function scriptsOf(code: string): Promise<string> {
  const program = `
    import { Session } from 'node:inspector';
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => console.log(params.url));
    session.post('Debugger.enable');
    ${code}`;
  return succeed(CHECKOUT, [process.execPath, '--input-type=module', '--eval', program]);
}

/** The packages and our own folders that running `code` loads. */
async function loadedBy(code: string): Promise<string[]> {
  const urls = await scriptsOf(code);
  const owners = urls.matchAll(/.*\/node_modules\/((?:@[^/]+\/)?[^/]+)|\/(packages\/\w+)\/dist\//g);
  return [...new Set([...owners].map(([, name, folder]) => name ?? folder!))].toSorted();
}

describe('what an import loads', () => {
  it('keeps the name of every class, which beans and errors are named after', async () => {
    const exported = Object.entries({
      ...(await import('beanwire')),
      ...(await import('beanwire/http')),
    });
    const classes = exported.filter(
      ([, value]) => typeof value === 'function' && String(value).startsWith('class'),
    );
    expect(classes.length).toBeGreaterThan(30);
    expect(classes.map(([, type]) => (type as { name: string }).name)).toEqual(
      classes.map(([name]) => name),
    );
  });

  it('is only core and reflect-metadata, for beanwire', async () => {
    expect(await loadedBy("await import('beanwire')")).toEqual([
      'packages/core',
      'reflect-metadata',
    ]);
  });

  it('reaches reflect-metadata by require, which starts sooner', async () => {
    expect(await scriptsOf("await import('beanwire')")).toContain('/load-reflect-metadata.cjs');
  });

  it("includes Fastify, and nothing of the command's, for a server", async () => {
    const loaded = await loadedBy(`
      const { Module } = await import('beanwire');
      const { createApp } = await import('beanwire/http');
      class Empty {}
      Module({})(Empty);
      await (await createApp(Empty, { logger: false })).close();`);
    expect(loaded).toContain('fastify');
    expect(loaded).not.toContain('@fastify/busboy');
    for (const name of ['cookie', 'devalue', 'redis']) expect(loaded).not.toContain(name);
    expect(loaded).not.toContain('packages/cli');
  });

  it('includes no Fastify for the command', async () => {
    const loaded = await loadedBy(
      "await import('./packages/cli/dist/run.js'); await import('#http')",
    );
    expect(loaded).toContain('packages/cli');
    expect(loaded).not.toContain('fastify');
  });
});
