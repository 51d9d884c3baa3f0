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
