import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { BEANWIRE, scaffold } from './project.js';
import { run, scratchFolder, succeed } from './shell.js';

const KINDS = [
  'module',
  'controller',
  'service',
  'guard',
  'interceptor',
  'pipe',
  'filter',
  'gateway',
];
/** A keyword, and names whose singular is a decorator, a global type or the name itself. */
const RESOURCES = ['class', 'posts', 'maps', 'services', 'records', 'dates', 'news'];

const parent = scratchFolder();
let shop;
beforeAll(async () => void (shop = await scaffold(parent)));

describe('generate', () => {
  it('shows a dry run, and writes nothing', async () => {
    const module = () => readFileSync(join(shop, 'src/app.module.ts'), 'utf8');
    const before = module();
    const shown = await succeed(shop, [...BEANWIRE, 'generate', 'resource', 'dry', '--dry-run']);
    expect(shown).toContain('+   imports: [GreetingModule, DryModule],');
    expect([module(), existsSync(join(shop, 'src/dry'))]).toEqual([before, false]);
  });

  it('suggests the nearest kind', async () => {
    expect((await run(shop, [...BEANWIRE, 'g', 'gaurd', 'x'])).stderr).toContain(
      'Did you mean "guard"?',
    );
  });

  it(
    'writes code of every kind that compiles, wires up and passes its own test',
    { timeout: 300_000 },
    async () => {
      for (const kind of KINDS)
        await succeed(shop, [
          ...BEANWIRE,
          'generate',
          kind,
          kind === 'gateway' ? 'live feed' : 'user profile',
        ]);
      for (const name of RESOURCES)
        await succeed(shop, [...BEANWIRE, 'generate', 'resource', name]);

      await succeed(shop, ['npm', 'run', 'typecheck']);
      await succeed(shop, [...BEANWIRE, 'check', '--strict']);
      const routes = await succeed(shop, [...BEANWIRE, 'routes']);
      expect(routes).toMatch(/^GET +\/user-profile +UserProfileController\.list/m);
      expect(routes).toMatch(/^WS +\/live-feed +LiveFeedGateway/m);
      const files = 2 + KINDS.length + RESOURCES.length;
      expect(await succeed(shop, ['npm', 'test'], { NO_COLOR: '1' })).toContain(
        `Test Files  ${files} passed (${files})`,
      );
    },
  );
});
