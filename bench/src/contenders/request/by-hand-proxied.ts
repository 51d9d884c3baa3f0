// The hand-written route, plus what any scope needs that is injected into singletons and destroys
// its beans: a proxy to the current instance, and a listener for the response's end.
import { AsyncLocalStorage } from 'node:async_hooks';
import { createFastify, serveFastify } from '../on-fastify.js';
import { selectUser, type TracedUser, type User } from '../users.js';

class Trail {
  readonly steps: string[] = [];

  add(step: string): void {
    this.steps.push(step);
  }
}

const scopes = new AsyncLocalStorage<{ trail: Trail | undefined }>();
const current = (): Trail => (scopes.getStore()!.trail ??= new Trail());
const add = (step: string): void => current().add(step);
const trail = new Proxy({} as Trail, {
  get: (_, key: keyof Trail) => (key === 'add' ? add : current()[key]),
});

class UserRepository {
  load(id: string): Promise<User> {
    trail.add(`load ${id}`);
    return selectUser(id);
  }
}

class UserService {
  constructor(private readonly users: UserRepository) {}

  async find(id: string): Promise<TracedUser> {
    const user = await this.users.load(id);
    trail.add(`found ${id}`);
    return { user, trail: trail.steps };
  }
}

const users = new UserService(new UserRepository());
const app = createFastify();
app.addHook('onRequest', (_request, reply, done) => {
  const scope = { trail: undefined };
  reply.raw.on('close', () => (scope.trail = undefined));
  scopes.run(scope, done);
});
app.get<{ Params: { id: string } }>('/users/:id', (request) => users.find(request.params.id));

await serveFastify(app);
