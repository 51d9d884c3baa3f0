import { setTimeout as sleep } from 'node:timers/promises';
import { measureThroughput, send, type Route } from '../measure/throughput.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';
import { GET_USER, request } from './request.js';

/** V8 first looks for an idle heap to shrink 8 s after the start. */
const QUIET_SECONDS = 12;
const REQUESTS_A_SECOND = 5;

/** The request-scoped route, in servers that met little traffic at first, as most do. */
export async function quietStart(settings: Settings): Promise<Table[]> {
  const route: Route = {
    id: 'quiet-start',
    title: 'A request-scoped route, after a quiet start',
    entries: [
      { name: 'by hand', program: 'request/by-hand' },
      { name: 'beanwire', program: 'request/beanwire' },
      { name: 'by hand, holding a tick', program: 'request/by-hand-holding' },
    ],
    async check(url) {
      for (let sent = 0; sent < QUIET_SECONDS * settings.scale * REQUESTS_A_SECOND; sent++) {
        await (await send(url, GET_USER)).text();
        await sleep(1000 / REQUESTS_A_SECOND);
      }
      return request.check(url);
    },
  };
  return [await measureThroughput(route, settings)];
}
