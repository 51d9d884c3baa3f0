import { FEATURES } from '../contenders/many-routes/features.js';
import type { Call } from '../measure/load.js';
import { expectJson, measureThroughput, send, type Route } from '../measure/throughput.js';
import type { Table } from '../results.js';
import type { Settings } from '../settings.js';
import { tracedUser } from './request.js';

/** With one route, V8 fits a framework's shared code to it. No real app is so lucky. */
const route: Route = {
  id: 'many-routes',
  title: 'Thirty request-scoped routes',
  entries: [
    { name: 'by hand', program: 'many-routes/by-hand' },
    { name: 'beanwire', program: 'many-routes/beanwire' },
    { name: 'by hand, tuned', program: 'many-routes/by-hand', args: ['--tuned'] },
  ],

  /** The requests overlap, so an object that two of them shared would show in a trail. */
  async check(url) {
    const calls = FEATURES.flatMap((feature) =>
      ['users/42', 'search?id=42', 'teams/4/2'].map((rest): Call => ({
        method: 'GET',
        path: `/${feature}/${rest}`,
      })),
    );
    await Promise.all(
      calls.map(async (call) => expectJson(await send(url, call), 200, tracedUser('42'))),
    );
    return calls;
  },
};

export async function manyRoutes(settings: Settings): Promise<Table[]> {
  // Each route gets a thirtieth of the requests, and V8 optimises it only after thousands.
  return [await measureThroughput(route, { ...settings, warmUpRounds: settings.warmUpRounds * 4 })];
}
