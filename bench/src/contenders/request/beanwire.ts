import { Injectable, Module, RequestScope } from 'beanwire';
import { Controller, Get, Param } from 'beanwire/http';
import { serveBeanwire } from '../on-beanwire.js';
import { selectUser, type TracedUser, type User } from '../users.js';

@RequestScope()
class Trail {
  readonly steps: string[] = [];

  add(step: string): void {
    this.steps.push(step);
  }
}

@Injectable()
class UserRepository {
  constructor(private readonly trail: Trail) {}

  load(id: string): Promise<User> {
    this.trail.add(`load ${id}`);
    return selectUser(id);
  }
}

@Injectable()
class UserService {
  constructor(
    private readonly users: UserRepository,
    private readonly trail: Trail,
  ) {}

  async find(id: string): Promise<TracedUser> {
    const user = await this.users.load(id);
    this.trail.add(`found ${id}`);
    return { user, trail: this.trail.steps };
  }
}

@Controller('users')
class UserController {
  constructor(private readonly users: UserService) {}

  @Get(':id')
  get(@Param('id') id: string): Promise<TracedUser> {
    return this.users.find(id);
  }
}

@Module({ controllers: [UserController], providers: [UserService, UserRepository, Trail] })
class AppModule {}

await serveBeanwire(AppModule);
