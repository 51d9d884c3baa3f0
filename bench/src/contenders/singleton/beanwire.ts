import { Injectable, Module } from 'beanwire';
import { Controller, Get, Param } from 'beanwire/http';
import { serveBeanwire } from '../on-beanwire.js';
import { selectUser, type User } from '../users.js';

@Injectable()
class UserRepository {
  load(id: string): Promise<User> {
    return selectUser(id);
  }
}

@Injectable()
class UserService {
  constructor(private readonly users: UserRepository) {}

  async find(id: string): Promise<{ user: User }> {
    return { user: await this.users.load(id) };
  }
}

@Controller('users')
class UserController {
  constructor(private readonly users: UserService) {}

  @Get(':id')
  get(@Param('id') id: string): Promise<{ user: User }> {
    return this.users.find(id);
  }
}

@Module({ controllers: [UserController], providers: [UserService, UserRepository] })
class AppModule {}

await serveBeanwire(AppModule);
