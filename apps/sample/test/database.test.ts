import Libsql from 'libsql';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { AuditLog } from '../src/audit/audit-log.js';
import { AuditRetention } from '../src/audit/audit-retention.js';
import { DATABASE } from '../src/settings.js';
import { open, testShop } from './open-shop.js';

const VERSION_1 = readFileSync(new URL('fixtures/schema-1.sql', import.meta.url), 'utf8');

function shopOn(dump: string) {
  const folder = mkdtempSync(join(tmpdir(), 'shop-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'shop.db');
  const database = new Libsql(file);
  database.exec(dump);
  database.close();
  return testShop().overrideProvider(DATABASE).useValue({ DATABASE_FILE: file });
}

it('carries on from a database of schema version 1', async () => {
  const browser = (await open(shopOn(VERSION_1))).visitor();

  const { body: user } = await browser
    .post('/api/account/sign-in')
    .send({ email: 'customer@example.com', password: 'a fixture password' })
    .expect(200);
  await browser.post('/api/cart/items').send({ productId: 'guji' }).expect(201);
  await browser.post('/api/orders').expect(201);

  expect(user).toMatchObject({ name: 'Café ☕', groups: ['customers'] });
  expect((await browser.get('/api/orders')).body).toMatchObject([
    { id: 2, total: 1450 },
    { id: 1, total: 2900, lines: [{ name: 'Ethiopia Guji', quantity: 2 }] },
  ]);
  expect((await browser.get('/api/products')).body).toContainEqual(
    expect.objectContaining({ id: 'guji', stock: 27, bestseller: true }),
  );
});

it('refuses a database that a newer release has migrated', async () => {
  const newer = `${VERSION_1} insert into kysely_migration values ('999-later', '2999-01-01');`;

  await expect(shopOn(newer).compile()).rejects.toThrow('999-later');
});

it('prunes audit entries after 90 days, and records that it did', async () => {
  const { module } = await open();
  const log = module.get(AuditLog);
  const aged = (days: number) => ({
    trail: 'test',
    message: `${days} days old`,
    recordedAt: new Date(Date.now() - days * 86_400_000).toISOString(),
  });
  await log.append([aged(91), aged(89)]);

  await module.runInScope('request', () => module.get(AuditRetention).prune());

  expect(await log.latest(5)).toMatchObject([
    { message: 'old audit entries pruned: 1' },
    { message: '89 days old' },
  ]);
});
