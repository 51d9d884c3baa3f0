import { expectJson, send, type Route } from '../measure/throughput.js';
import { GET_USER } from './request.js';

export const singleton: Route = {
  id: 'singleton',
  title: 'A route with singletons only',
  entries: [
    { name: 'Fastify', program: 'singleton/fastify' },
    { name: 'beanwire', program: 'singleton/beanwire' },
    { name: 'Fastify, tuned', program: 'singleton/fastify', args: ['--tuned'] },
    { name: 'Fastify, logger on', program: 'singleton/fastify', args: ['--logger'] },
    { name: 'beanwire, logger on', program: 'singleton/beanwire', args: ['--logger'] },
    { name: 'NestJS', program: 'singleton/nest' },
  ],

  async check(url) {
    await expectJson(await send(url, GET_USER), 200, { user: { id: '42', name: 'User 42' } });
    return [GET_USER];
  },
};
