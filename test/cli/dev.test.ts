import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BEANWIRE, scaffold } from './project.js';
import { LISTENING, scratchFolder, start, writeFiles } from './shell.js';

const parent = scratchFolder();
const FILE = 'src/greeting/greeting.service.ts';
const greeting = async (url) => (await fetch(`${url}/hello/Ada`)).text();

it(
  'restarts at a change, outlives a failed build, and stops with its service',
  { timeout: 300_000 },
  async () => {
    const shop = await scaffold(parent);
    const source = readFileSync(join(shop, FILE), 'utf8');
    const dev = start(shop, [...BEANWIRE, 'dev'], { PORT: '0' });
    const first = await dev.printed(LISTENING);
    expect(await greeting(first)).toBe('Hello, Ada!');

    writeFiles(shop, { [FILE]: `${source}\nnot code` });
    await dev.printed(/The build failed/);
    expect(await greeting(first)).toBe('Hello, Ada!');

    writeFiles(shop, { [FILE]: source.replace("'Hello'", "'Howdy'") });
    const second = await dev.printed(LISTENING, 2);
    expect(await greeting(second)).toBe('Howdy, Ada!');

    expect((await dev.stop()).status).toBe(0);
    await expect(greeting(second)).rejects.toThrow('fetch failed');
  },
);
