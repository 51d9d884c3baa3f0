import { Injectable, Module } from 'beanwire';
import { Controller, Delete, Get, Post, Put } from 'beanwire/http';
import { serveBeanwire } from '../on-beanwire.js';

@Injectable()
class UsersService {
  describe(action: string): object {
    return { users: action };
  }
}

@Controller('users')
class UsersController {
  constructor(private readonly service: UsersService) {}

  @Get()
  list(): object {
    return this.service.describe('list');
  }

  @Get(':id')
  read(): object {
    return this.service.describe('read');
  }

  @Post()
  create(): object {
    return this.service.describe('create');
  }

  @Put(':id')
  replace(): object {
    return this.service.describe('replace');
  }

  @Delete(':id')
  remove(): object {
    return this.service.describe('remove');
  }
}

@Injectable()
class OrdersService {
  describe(action: string): object {
    return { orders: action };
  }
}

@Controller('orders')
class OrdersController {
  constructor(private readonly service: OrdersService) {}

  @Get()
  list(): object {
    return this.service.describe('list');
  }

  @Get(':id')
  read(): object {
    return this.service.describe('read');
  }

  @Post()
  create(): object {
    return this.service.describe('create');
  }

  @Put(':id')
  replace(): object {
    return this.service.describe('replace');
  }

  @Delete(':id')
  remove(): object {
    return this.service.describe('remove');
  }
}

@Module({
  controllers: [UsersController, OrdersController],
  providers: [UsersService, OrdersService],
})
class AppModule {}

await serveBeanwire(AppModule);
