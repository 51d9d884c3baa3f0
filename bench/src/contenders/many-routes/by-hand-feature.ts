import type { AsyncLocalStorage } from 'node:async_hooks';
import type { FastifyInstance } from 'fastify';
import { selectUser, type TracedUser, type User } from '../users.js';
import { featureName } from './features.js';
import type { Trail } from './trail.js';

class UserRepository {
  constructor(private readonly trails: AsyncLocalStorage<Trail>) {}

  load(id: string): Promise<User> {
    this.trails.getStore()!.add(`load ${id}`);
    return selectUser(id);
  }
}

class UserService {
  constructor(
    private readonly users: UserRepository,
    private readonly trails: AsyncLocalStorage<Trail>,
  ) {}

  async find(id: string): Promise<TracedUser> {
    const user = await this.users.load(id);
    const trail = this.trails.getStore()!;
    trail.add(`found ${id}`);
    return { user, trail: trail.steps };
  }
}

export function addRoutes(app: FastifyInstance, trails: AsyncLocalStorage<Trail>): void {
  const base = `/${featureName(import.meta)}`;
  const users = new UserService(new UserRepository(trails), trails);
  app.get<{ Params: { id: string } }>(`${base}/users/:id`, ({ params }) => users.find(params.id));
  app.get<{ Querystring: { id: string } }>(`${base}/search`, ({ query }) => users.find(query.id));
  app.get<{ Params: { team: string; seat: string } }>(`${base}/teams/:team/:seat`, ({ params }) =>
    users.find(`${params.team}${Number(params.seat)}`),
  );
}
