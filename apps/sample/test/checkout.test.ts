import { describe, expect, it, vi } from 'vitest';
import { AuditLog } from '../src/audit/audit-log.js';
import { ProductsRepository } from '../src/catalogue/products.repository.js';
import { FeedGateway } from '../src/feed/feed.gateway.js';
import { OrdersRepository } from '../src/orders/orders.repository.js';
import { PaymentProvider } from '../src/payments/payment-provider.js';
import { open, testShop } from './open-shop.js';

const APPROVED = { approved: true, reference: 'test' } as const;
const DECLINED = { approved: false, reason: 'No funds.' } as const;

async function openWithFakeCard() {
  const charge = vi.fn<PaymentProvider['charge']>().mockResolvedValue(APPROVED);
  const { module, visitor } = await open(
    testShop()
      .overrideProvider(PaymentProvider, { name: 'card' })
      .useValue({ label: 'Fake', charge }),
  );
  return {
    module,
    visitor,
    charge,
    orders: () => module.get(OrdersRepository).latest(),
    stockOf: async (id: string) => (await module.get(ProductsRepository).get(id)).stock,
    async shopperWith(items: Record<string, number>) {
      const shopper = visitor();
      for (const [productId, quantity] of Object.entries(items)) {
        await shopper.post('/api/cart/items').send({ productId, quantity }).expect(201);
      }
      return shopper;
    },
  };
}

describe('checkout', () => {
  it('charges the primary provider, takes the stock and empties the cart', async () => {
    const shop = await openWithFakeCard();
    const shopper = await shop.shopperWith({ house: 2, guji: 1 });

    const { body } = await shopper.post('/api/orders').expect(201);

    expect(body).toMatchObject({ total: 3350, paymentProvider: 'card' });
    expect(shop.charge).toHaveBeenCalledExactlyOnceWith(3350);
    expect(await shop.orders()).toEqual([body]);
    expect(await shop.stockOf('house')).toBe(58);
    await shopper.get('/api/cart').expect(200, { lines: [], total: 0 });
  });

  it('chooses a provider by name, and lists the names to one who gives a wrong one', async () => {
    const shop = await openWithFakeCard();
    const shopper = await shop.shopperWith({ house: 1 });

    const refused = await shopper.post('/api/orders').send({ payWith: 'shells' }).expect(400);
    await shopper.post('/api/orders').send({ payWith: 'invoice' }).expect(402);
    await shopper.post('/api/orders').send({ payWith: 'voucher' }).expect(201);

    expect(refused.body.detail).toBe('Pay with one of: card, voucher, invoice.');
    expect(await shop.orders()).toMatchObject([{ paymentProvider: 'voucher' }]);
    expect(shop.charge).not.toHaveBeenCalled();
  });

  it('rolls back the order and the stock when declined, but keeps the cart and the trail', async () => {
    const shop = await openWithFakeCard();
    shop.charge.mockResolvedValue(DECLINED);
    const shopper = await shop.shopperWith({ house: 2 });

    await shopper.post('/api/orders').expect(402);

    expect(await shop.orders()).toEqual([]);
    expect(await shop.stockOf('house')).toBe(60);
    expect((await shopper.get('/api/cart')).body.total).toBe(1900);
    await expect
      .poll(() => shop.module.get(AuditLog).latest(5))
      .toMatchObject([{ message: 'checkout failed: The payment was declined. No funds.' }]);
  });

  it('rolls back when the provider crashes, and tells the customer nothing of it', async () => {
    const shop = await openWithFakeCard();
    shop.charge.mockRejectedValue(new Error('secret key expired'));
    const shopper = await shop.shopperWith({ house: 1 });

    const { text } = await shopper.post('/api/orders').expect(500);

    expect(text).not.toContain('secret');
    expect(await shop.stockOf('house')).toBe(60);
  });

  it('takes nothing when one product of several is short', async () => {
    const shop = await openWithFakeCard();
    const shopper = await shop.shopperWith({ house: 1, geisha: 6 });

    const { body } = await shopper.post('/api/orders').expect(409);

    expect(body.detail).toBe('We have only 5 of Panama Geisha left.');
    expect(await shop.stockOf('house')).toBe(60);
    expect(shop.charge).not.toHaveBeenCalled();
  });

  it('gives each of several concurrent checkouts a transaction of its own', async () => {
    const shop = await openWithFakeCard();
    const quantities = [1, 2, 3, 4, 5, 6];
    const shoppers = await Promise.all(quantities.map((house) => shop.shopperWith({ house })));
    // Even quantities are declined, after a turn of the event loop in which others could slip in.
    shop.charge.mockImplementation(async (cents) => {
      await new Promise(setImmediate);
      return (cents / 950) % 2 === 0 ? DECLINED : APPROVED;
    });

    const answers = await Promise.all(shoppers.map((shopper) => shopper.post('/api/orders')));

    expect(answers.map((answer) => answer.status)).toEqual([201, 402, 201, 402, 201, 402]);
    expect(await shop.orders()).toHaveLength(3);
    expect(await shop.stockOf('house')).toBe(60 - 1 - 3 - 5);
  });

  it('charges once for a double click', async () => {
    const shop = await openWithFakeCard();
    const shopper = await shop.shopperWith({ house: 1 });
    let approve = () => {};
    shop.charge.mockReturnValue(new Promise((resolve) => (approve = () => resolve(APPROVED))));

    // The payment is held until the other click has been answered.
    const clicks = [1, 2].map(() => shopper.post('/api/orders').then(({ status }) => status));
    expect(await Promise.race(clicks)).toBe(400);
    approve();

    expect(await Promise.all(clicks)).toContain(201);
    expect(shop.charge).toHaveBeenCalledOnce();
  });

  it('keeps a paid order when a listener fails', async () => {
    const shop = await openWithFakeCard();
    const announce = vi.spyOn(shop.module.get(FeedGateway), 'announce').mockImplementation(() => {
      throw new Error('The feed is broken.');
    });
    const shopper = await shop.shopperWith({ house: 1 });

    await shopper.post('/api/orders').expect(201);

    expect(announce).toHaveBeenCalledOnce();
    expect(await shop.orders()).toHaveLength(1);
  });
});

describe('the cart', () => {
  it('belongs to one visitor, and counts all of their parallel additions', async () => {
    const shop = await openWithFakeCard();
    const shopper = await shop.shopperWith({ house: 1 });

    const add = () => shopper.post('/api/cart/items').send({ productId: 'house' }).expect(201);
    await Promise.all(Array.from({ length: 20 }, add));

    expect((await shopper.get('/api/cart')).body.lines).toMatchObject([{ quantity: 21 }]);
    await shop.visitor().get('/api/cart').expect(200, { lines: [], total: 0 });
  });

  it('drops an item that is set to none', async () => {
    const shopper = await (await openWithFakeCard()).shopperWith({ house: 3 });

    await shopper
      .put('/api/cart/items/house')
      .send({ quantity: 0 })
      .expect(200, { lines: [], total: 0 });
    await shopper.post('/api/orders').expect(400);
  });

  it.each([
    [{ productId: 'tea' }, 404],
    [{ productId: "' or 1=1 --" }, 404],
    [{ productId: 'house', quantity: -1 }, 400],
    [{ productId: 'house', quantity: 1.5 }, 400],
    [{ productId: 'house', quantity: 99 }, 400],
  ])('refuses %j, and stays as it was', async (item, status) => {
    const shopper = await (await openWithFakeCard()).shopperWith({ house: 1 });

    await shopper.post('/api/cart/items').send(item).expect(status);

    expect((await shopper.get('/api/cart')).body.total).toBe(950);
  });
});
