import { Controller, Get, APP_GUARD } from 'beanwire/http';
import { Test } from 'beanwire/testing';
import request from 'supertest';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, it } from 'vitest';

it('closes a module only after work that was passed to its waitUntil', async () => {
  const module = await Test.createTestingModule({}).compile();
  let done = false;
  module.waitUntil(
    turn()
      .then(() => turn())
      .then(() => (done = true)),
  );
  await module.close();
  expect(done).toBe(true);
});

it('overrides a global guard that was provided as an instance', async () => {
  class Shut {
    canActivate() {
      return false;
    }
  }
  @Controller()
  class Home {
    @Get() get() {
      return 'in';
    }
  }
  const providers = [{ provide: APP_GUARD, useValue: new Shut() }];
  await using module = await Test.createTestingModule({ controllers: [Home], providers })
    .overrideGuard(Shut)
    .useValue({ canActivate: () => true })
    .compile();
  expect((await request((await module.createApp()).getHttpServer()).get('/')).text).toBe('in');
});
