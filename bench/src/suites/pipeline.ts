import assert from 'node:assert/strict';
import type { Call } from '../measure/load.js';
import { expectJson, send, type Route } from '../measure/throughput.js';

const JSON_TYPE = { 'content-type': 'application/json' };

export const PLACE_ORDER: Call = {
  method: 'POST',
  path: '/orders',
  headers: { ...JSON_TYPE, authorization: 'Bearer ada' },
  body: JSON.stringify({
    lines: [
      { sku: 'tea', quantity: 2 },
      { sku: 'scone', quantity: 1 },
    ],
  }),
};

export const pipeline: Route = {
  id: 'pipeline',
  title: 'A guard, an interceptor, a validated body and five request beans',
  entries: [
    { name: 'by hand', program: 'pipeline/by-hand' },
    { name: 'beanwire', program: 'pipeline/beanwire' },
    { name: 'by hand, tuned', program: 'pipeline/by-hand', args: ['--tuned'] },
    { name: 'NestJS', program: 'pipeline/nest' },
  ],

  async check(url) {
    const data = { buyer: 'ada', total: 1100, written: 2, audited: 2 };
    for (const flushed of [2, 4]) {
      await expectJson(await send(url, PLACE_ORDER), 201, { data });
      await expectJson(await send(url, { method: 'GET', path: '/journal' }), 200, { flushed });
    }
    const stranger = await send(url, { ...PLACE_ORDER, headers: JSON_TYPE });
    const invalid = await send(url, { ...PLACE_ORDER, body: '{"lines":[{"sku":""}]}' });
    assert.deepEqual([stranger.status, invalid.status], [403, 400]);
    return [PLACE_ORDER];
  },
};
