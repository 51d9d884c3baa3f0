import type { TracedUser } from '../contenders/users.js';
import type { Call } from '../measure/load.js';
import { expectJson, send, type Route } from '../measure/throughput.js';

export const GET_USER: Call = { method: 'GET', path: '/users/42' };

export function tracedUser(id: string): TracedUser {
  return { user: { id, name: `User ${id}` }, trail: [`load ${id}`, `found ${id}`] };
}

export const request: Route = {
  id: 'request',
  title: 'A request-scoped route',
  entries: [
    { name: 'by hand', program: 'request/by-hand' },
    { name: 'beanwire', program: 'request/beanwire' },
    { name: 'by hand, tuned', program: 'request/by-hand', args: ['--tuned'] },
    { name: 'by hand, tuned, with a proxy', program: 'request/by-hand-proxied', args: ['--tuned'] },
    { name: 'by hand, logger on', program: 'request/by-hand', args: ['--logger'] },
    { name: 'beanwire, logger on', program: 'request/beanwire', args: ['--logger'] },
    { name: 'Fastify, no scope', program: 'request/fastify' },
    { name: 'awilix', program: 'request/awilix' },
    { name: 'nestjs-cls', program: 'request/nest-cls' },
    { name: 'NestJS', program: 'request/nest' },
  ],

  /** The requests overlap, so an object that two of them shared would show in a trail. */
  async check(url) {
    const ids = Array.from({ length: 20 }, (_, index) => String(index));
    await Promise.all(
      ids.map(async (id) =>
        expectJson(await send(url, { ...GET_USER, path: `/users/${id}` }), 200, tracedUser(id)),
      ),
    );
    return [GET_USER];
  },
};
