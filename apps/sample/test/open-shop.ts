import { Test } from 'beanwire/testing';
import request from 'supertest';
import { onTestFinished } from 'vitest';
import { AppModule, mounts } from '../src/app.module.js';
import { ADMIN, DATABASE, SESSIONS } from '../src/settings.js';

export const admin = { email: 'admin@example.com', password: 'only for this test' };

/** The real shop, on an empty database in memory, whatever the environment says. */
export function testShop() {
  return Test.createTestingModule({ imports: [AppModule] })
    .withMounts(mounts)
    .overrideProvider(DATABASE)
    .useValue({ DATABASE_FILE: ':memory:' })
    .overrideProvider(SESSIONS)
    .useValue({})
    .overrideProvider(ADMIN)
    .useValue({});
}

export function withAdmin(builder = testShop()) {
  return builder
    .overrideProvider(ADMIN)
    .useValue({ ADMIN_EMAIL: admin.email, ADMIN_PASSWORD: admin.password });
}

/** Serves a shop until the test ends. Each visitor keeps its own cookies, as a browser does. */
export async function open(builder = testShop()) {
  const module = await builder.compile();
  onTestFinished(() => module.close());
  const app = await module.createApp();
  const url = await app.listen({ port: 0 });
  return { module, visitor: () => request.agent(url) };
}
