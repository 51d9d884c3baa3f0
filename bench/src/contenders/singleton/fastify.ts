import { createFastify, serveFastify } from '../on-fastify.js';
import { selectUser, type User } from '../users.js';

class UserRepository {
  load(id: string): Promise<User> {
    return selectUser(id);
  }
}

class UserService {
  constructor(private readonly users: UserRepository) {}

  async find(id: string): Promise<{ user: User }> {
    return { user: await this.users.load(id) };
  }
}

const users = new UserService(new UserRepository());
const app = createFastify();
app.get<{ Params: { id: string } }>('/users/:id', (request) => users.find(request.params.id));

await serveFastify(app);
