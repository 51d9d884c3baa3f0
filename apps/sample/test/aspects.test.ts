import { Injectable, Logger } from 'beanwire';
import { Test } from 'beanwire/testing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { AspectsModule } from '../src/aspects/aspects.module.js';
import { Cached } from '../src/aspects/cached.js';
import { Logged } from '../src/aspects/logged.js';

@Injectable()
class Rates {
  readonly fetch = vi.fn(async (currency: string) => currency.length);

  @Cached({ seconds: 5 })
  cached(currency: string) {
    return this.fetch(currency);
  }

  @Logged()
  logged(currency: string) {
    return this.fetch(currency);
  }
}

async function start() {
  const info = vi.fn();
  const module = await Test.createTestingModule({ imports: [AspectsModule], providers: [Rates] })
    .overrideProvider(Logger)
    .useValue({ info })
    .compile();
  onTestFinished(() => module.close());
  return { rates: module.get(Rates), info };
}

it('@Cached shares one call for the same arguments, until it expires', async () => {
  const { rates } = await start();
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());

  expect(await Promise.all(['a', 'a', 'bb'].map((it) => rates.cached(it)))).toEqual([1, 1, 2]);
  vi.advanceTimersByTime(4999);
  await rates.cached('a');
  expect(rates.fetch).toHaveBeenCalledTimes(2);

  vi.advanceTimersByTime(1);
  await rates.cached('a');
  expect(rates.fetch).toHaveBeenCalledTimes(3);
});

it('@Cached does not keep a failure', async () => {
  const { rates } = await start();
  rates.fetch.mockRejectedValueOnce(new Error('down'));

  await expect(rates.cached('a')).rejects.toThrow('down');
  expect(await rates.cached('a')).toBe(1);
});

it('@Logged tells the outcome, and passes it on', async () => {
  const { rates, info } = await start();
  rates.fetch.mockRejectedValueOnce(new Error('down'));

  await expect(rates.logged('a')).rejects.toThrow('down');
  expect(await rates.logged('a')).toBe(1);

  expect(info.mock.calls).toEqual([
    [{ ms: expect.any(Number) }, 'Rates.logged failed'],
    [{ ms: expect.any(Number) }, 'Rates.logged succeeded'],
  ]);
});
