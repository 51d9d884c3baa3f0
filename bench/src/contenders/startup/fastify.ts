import { createFastify, serveFastify } from '../on-fastify.js';

const app = createFastify();
for (const name of ['users', 'orders']) {
  app.get(`/${name}`, () => ({ [name]: 'list' }));
  app.get(`/${name}/:id`, () => ({ [name]: 'read' }));
  app.post(`/${name}`, () => ({ [name]: 'create' }));
  app.put(`/${name}/:id`, () => ({ [name]: 'replace' }));
  app.delete(`/${name}/:id`, () => ({ [name]: 'remove' }));
}

await serveFastify(app);
