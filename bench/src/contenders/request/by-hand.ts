import { AsyncLocalStorage } from 'node:async_hooks';
import { createFastify, serveFastify } from '../on-fastify.js';
import { selectUser, type TracedUser, type User } from '../users.js';

class Trail {
  readonly steps: string[] = [];

  add(step: string): void {
    this.steps.push(step);
  }
}

const trails = new AsyncLocalStorage<Trail>();

class UserRepository {
  load(id: string): Promise<User> {
    trails.getStore()!.add(`load ${id}`);
    return selectUser(id);
  }
}

class UserService {
  constructor(private readonly users: UserRepository) {}

  async find(id: string): Promise<TracedUser> {
    const user = await this.users.load(id);
    const trail = trails.getStore()!;
    trail.add(`found ${id}`);
    return { user, trail: trail.steps };
  }
}

const users = new UserService(new UserRepository());
const app = createFastify();
app.addHook('onRequest', (_request, _reply, done) => trails.run(new Trail(), done));
app.get<{ Params: { id: string } }>('/users/:id', (request) => users.find(request.params.id));

await serveFastify(app);
