import { AsyncLocalStorage } from 'node:async_hooks';
import { createFastify, serveFastify } from '../on-fastify.js';
import { importFeatures } from './features.js';
import { Trail } from './trail.js';

const features =
  await importFeatures<typeof import('./by-hand-feature.js')>('./by-hand-feature.js');
const trails = new AsyncLocalStorage<Trail>();
const app = createFastify();
app.addHook('onRequest', (_request, _reply, done) => trails.run(new Trail(), done));
for (const { addRoutes } of features) addRoutes(app, trails);

await serveFastify(app);
