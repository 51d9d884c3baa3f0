// CLASSIC injection, the faster of awilix's two modes. Nothing here has to be disposed.
import { fastifyAwilixPlugin } from '@fastify/awilix';
import { asClass } from 'awilix';
import { createFastify, serveFastify } from '../on-fastify.js';
import { selectUser, type TracedUser, type User } from '../users.js';

class Trail {
  readonly steps: string[] = [];

  add(step: string): void {
    this.steps.push(step);
  }
}

class UserRepository {
  constructor(private readonly trail: Trail) {}

  load(id: string): Promise<User> {
    this.trail.add(`load ${id}`);
    return selectUser(id);
  }
}

class UserService {
  constructor(
    private readonly userRepository: UserRepository,
    private readonly trail: Trail,
  ) {}

  async find(id: string): Promise<TracedUser> {
    const user = await this.userRepository.load(id);
    this.trail.add(`found ${id}`);
    return { user, trail: this.trail.steps };
  }
}

const app = createFastify();
await app.register(fastifyAwilixPlugin, { injectionMode: 'CLASSIC', disposeOnResponse: false });
app.diContainer.register({
  trail: asClass(Trail).scoped(),
  userRepository: asClass(UserRepository).scoped(),
  userService: asClass(UserService).scoped(),
});
app.get<{ Params: { id: string } }>('/users/:id', (request) =>
  request.diScope.resolve<UserService>('userService').find(request.params.id),
);

await serveFastify(app);
