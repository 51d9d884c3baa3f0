import { fastifyCookie } from '@fastify/cookie';
import { fastifySession } from '@fastify/session';
import { RedisStore } from 'connect-redis';
import { createFastify, serveFastify } from '../on-fastify.js';
import { connectRedis } from './connect-redis.js';

declare module 'fastify' {
  interface Session {
    visits?: number;
  }
}

const client = await connectRedis();
const app = createFastify();
await app.register(fastifyCookie);
await app.register(fastifySession, {
  secret: 'for the benchmark only: thirty-two characters or more',
  cookie: { secure: false, maxAge: 30 * 60_000 },
  saveUninitialized: false,
  store: client && new RedisStore({ client }),
});
app.get('/visits', ({ session }) => {
  session.visits = (session.visits ?? 0) + 1;
  return { visits: session.visits };
});

await serveFastify(app);
