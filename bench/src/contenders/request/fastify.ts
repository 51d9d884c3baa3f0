// No scope at all: the request's object is passed down as an argument.
import { createFastify, serveFastify } from '../on-fastify.js';
import { selectUser, type TracedUser, type User } from '../users.js';

class Trail {
  readonly steps: string[] = [];

  add(step: string): void {
    this.steps.push(step);
  }
}

class UserRepository {
  load(id: string, trail: Trail): Promise<User> {
    trail.add(`load ${id}`);
    return selectUser(id);
  }
}

class UserService {
  constructor(private readonly users: UserRepository) {}

  async find(id: string, trail: Trail): Promise<TracedUser> {
    const user = await this.users.load(id, trail);
    trail.add(`found ${id}`);
    return { user, trail: trail.steps };
  }
}

const users = new UserService(new UserRepository());
const app = createFastify();
app.get<{ Params: { id: string } }>('/users/:id', (request) =>
  users.find(request.params.id, new Trail()),
);

await serveFastify(app);
