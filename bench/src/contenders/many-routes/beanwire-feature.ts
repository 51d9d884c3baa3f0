import { Injectable } from 'beanwire';
import { Controller, Get, Param, Query } from 'beanwire/http';
import { selectUser, type TracedUser, type User } from '../users.js';
import { featureName } from './features.js';
import { Trail } from './trail.js';

@Injectable()
export class UserRepository {
  constructor(private readonly trail: Trail) {}

  load(id: string): Promise<User> {
    this.trail.add(`load ${id}`);
    return selectUser(id);
  }
}

@Injectable()
export class UserService {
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

@Controller(featureName(import.meta))
export class UserController {
  constructor(private readonly users: UserService) {}

  @Get('users/:id')
  get(@Param('id') id: string): Promise<TracedUser> {
    return this.users.find(id);
  }

  @Get('search')
  search(@Query('id') id: string): Promise<TracedUser> {
    return this.users.find(id);
  }

  @Get('teams/:team/:seat')
  member(@Param('team') team: string, @Param('seat') seat: number): Promise<TracedUser> {
    return this.users.find(`${team}${seat}`);
  }
}
