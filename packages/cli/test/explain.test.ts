import { Injectable, Logger, Module } from 'beanwire';
import { stripVTControlCharacters } from 'node:util';
import { makePlan } from 'beanwire/extension';
import { describe, expect, it } from 'vitest';
import { beansCalled, explainBean } from '../src/inspect/explain-bean.js';
import { ShopModule } from './shop.js';

const plan = makePlan([ShopModule], { profiles: [] });
const namesFor = (text) =>
  beansCalled(plan, text)
    .map(({ name }) => name)
    .toSorted();
const explain = (text) => stripVTControlCharacters(explainBean(plan, beansCalled(plan, text)[0]!));

describe('explain', () => {
  it('says what each point was given, by which rule, and why the others lost', async () => {
    await expect(`${explain('Checkout')}\n`).toMatchFileSnapshot('snapshots/explain-checkout.txt');
  });

  it('says why an alias, the consumer itself and a built-in bean lost', () => {
    class Store {}
    @Injectable({ inject: [Store, Logger] })
    class CachingStore extends Store {}
    @Module({
      providers: [
        Store,
        CachingStore,
        { provide: 'database', useExisting: Store, provides: Store },
        { provide: Logger, useValue: console },
      ],
    })
    class Root {}
    const own = makePlan([Root], { profiles: [] });
    const text = explainBean(own, beansCalled(own, 'CachingStore')[0]!);
    expect(text).toContain('database is the same bean as store');
    expect(text).toContain('cachingStore is the consumer itself');
    expect(text).toContain('is built in, and yields to any other bean');
  });

  it('says who uses a bean', () => expect(explain('visa')).toContain('Used by checkout.'));

  it('finds a bean by its name, its class or a type, however it is spelt', () => {
    expect(namesFor('checkout')).toEqual(['checkout']);
    expect(namesFor('Check-Out')).toEqual(['checkout']);
    expect(namesFor('Payment')).toEqual(['bitcoin', 'cheque', 'visa']);
  });

  it('suggests the nearest name', () => {
    expect(() => namesFor('Chekout')).toThrow('Did you mean "Checkout"?');
  });

  it('names the profiles when a bean is not active', () => {
    expect(() => namesFor('Masterpass')).toThrow('is active with the profiles default');
  });
});
