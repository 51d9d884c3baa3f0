import { AsyncLocalStorage } from 'node:async_hooks';
import { createFastify, serveFastify } from '../on-fastify.js';
import {
  Audit,
  Basket,
  Caller,
  journal,
  OrderSchema,
  placeOrder,
  Prices,
  UnitOfWork,
  type RequestObjects,
} from './orders.js';

const storage = new AsyncLocalStorage<RequestObjects>();
const app = createFastify();

app.addHook('onRequest', (_request, reply, done) => {
  const objects = {
    caller: new Caller(),
    prices: new Prices(),
    basket: new Basket(),
    work: new UnitOfWork(),
    audit: new Audit(),
  };
  reply.raw.on('close', () => objects.audit.flush());
  storage.run(objects, done);
});

app.post('/orders', async (request, reply) => {
  const objects = storage.getStore()!;
  if (!objects.caller.signIn(request.headers.authorization)) return reply.code(403).send();
  objects.audit.record('began');
  const order = OrderSchema.safeParse(request.body);
  if (!order.success) return reply.code(400).send(order.error.issues);
  reply.code(201);
  return { data: await placeOrder(objects, order.data) };
});

app.get('/journal', () => journal);

await serveFastify(app);
