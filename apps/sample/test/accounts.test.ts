import { describe, expect, it } from 'vitest';
import { FirstAdmin } from '../src/account/first-admin.js';
import { Database } from '../src/database/database.js';
import { ADMIN } from '../src/settings.js';
import { admin, open, withAdmin } from './open-shop.js';

const customer = { name: 'Customer', email: 'customer@example.com', password: 'crème brûlée' };

describe('an account', () => {
  it('keeps the cart at sign-up, under a new session id', async () => {
    const { visitor } = await open();
    const browser = visitor();
    const added = await browser.post('/api/cart/items').send({ productId: 'house' });
    const oldCookie = added.get('Set-Cookie')![0]!.split(';')[0]!;

    await browser
      .post('/api/account/sign-up')
      .send(customer)
      .expect(201, { id: 1, name: 'Customer', email: customer.email, groups: ['customers'] });

    expect((await browser.get('/api/cart')).body.total).toBe(950);
    expect((await browser.get('/api/account')).body.user.id).toBe(1);
    await visitor().get('/api/account').set('Cookie', oldCookie).expect(200, { user: null });
  });

  it('loses the user and the cart at sign-out', async () => {
    const browser = (await open()).visitor();
    await browser.post('/api/account/sign-up').send(customer).expect(201);
    await browser.post('/api/cart/items').send({ productId: 'house' }).expect(201);

    await browser.post('/api/account/sign-out').expect(204);

    await browser.get('/api/account').expect(200, { user: null });
    await browser.get('/api/cart').expect(200, { lines: [], total: 0 });
  });

  it('opens to its password alone, which is stored as a hash', async () => {
    const { module, visitor } = await open();
    await visitor().post('/api/account/sign-up').send(customer).expect(201);
    const signIn = (email: string, password: string) =>
      visitor().post('/api/account/sign-in').send({ email, password });

    await signIn(' Customer@Example.com', customer.password.normalize('NFD')).expect(200);
    const { body } = await signIn(customer.email, 'another password').expect(401);
    await signIn('nobody@example.com', customer.password).expect(401, body);

    expect(
      await module.get(Database).query.selectFrom('users').select('passwordHash').execute(),
    ).toEqual([{ passwordHash: expect.stringMatching(/^scrypt(\$[\da-f]+){5}$/) }]);
  });

  it('is refused for a taken address, and for bad fields by name', async () => {
    const { visitor } = await open();
    const signUp = (body: object) => visitor().post('/api/account/sign-up').send(body);

    const twins = await Promise.all([signUp(customer), signUp(customer)]);
    const { body } = await signUp({ name: 'a\0b', email: 'no', password: 'short' }).expect(400);

    expect(new Set(twins.map((answer) => answer.status))).toEqual(new Set([201, 409]));
    expect(body.errors).toMatchObject([{ path: 'name' }, { path: 'email' }, { path: 'password' }]);
  });

  it("lists its own orders, and nobody else's", async () => {
    const { visitor } = await open();
    const [member, guest] = [visitor(), visitor()];
    await member.post('/api/account/sign-up').send(customer).expect(201);
    for (const browser of [guest, member]) {
      await browser.post('/api/cart/items').send({ productId: 'house' });
      await browser.post('/api/orders').expect(201);
    }

    expect((await member.get('/api/orders')).body).toMatchObject([{ id: 2 }]);
    await guest.get('/api/orders').expect(401);
  });
});

describe('the admin area', () => {
  it('is closed to strangers and to customers', async () => {
    const browser = (await open(withAdmin())).visitor();
    const expectEverywhere = async (status: number) => {
      await browser.get('/admin').expect(status);
      await browser.get('/admin/overview').expect(status);
      await browser.post('/admin/products/house/deliveries').send({ quantity: 1 }).expect(status);
    };

    await expectEverywhere(401);
    await browser
      .post('/api/account/sign-up')
      .send({ ...customer, groups: ['admins'] })
      .expect(201);
    await expectEverywhere(403);
  });

  it('shares the session, the visit counter and the database with the shop', async () => {
    const { visitor } = await open(withAdmin());
    const browser = visitor();
    await browser.post('/api/account/sign-in').send(admin).expect(200);
    await visitor().get('/').expect(200);
    await visitor().get('/').expect(200);

    await browser.post('/admin/products/geisha/deliveries').send({ quantity: 10 }).expect(201);

    expect((await browser.get('/admin/overview')).body.visits).toBe(2);
    expect((await visitor().get('/api/products')).body).toContainEqual(
      expect.objectContaining({ id: 'geisha', stock: 15 }),
    );
  });

  it('has no user unless the settings name one', async () => {
    const { module } = await open();

    expect(await module.get(Database).query.selectFrom('users').selectAll().execute()).toEqual([]);
  });

  it("is not handed to someone who took the admin's address first", async () => {
    const { module, visitor } = await open();
    const squatter = visitor();
    await squatter
      .post('/api/account/sign-up')
      .send({ ...customer, email: admin.email })
      .expect(201);
    Object.assign(module.get(ADMIN), { ADMIN_EMAIL: admin.email, ADMIN_PASSWORD: admin.password });

    await expect(module.get(FirstAdmin).ensure()).rejects.toThrow('is not ADMIN_PASSWORD');

    await squatter.get('/admin').expect(403);
  });
});
