import { Injectable, Module, PreDestroy, RequestScope } from 'beanwire';
import {
  Body,
  Controller,
  Get,
  Post,
  UseGuards,
  UseInterceptors,
  type CanActivate,
  type ExecutionContext,
  type Interceptor,
  type Next,
} from 'beanwire/http';
import { serveBeanwire } from '../on-beanwire.js';
import * as orders from './orders.js';

@RequestScope()
class Caller extends orders.Caller {}

@RequestScope()
class Prices extends orders.Prices {}

@RequestScope()
class Basket extends orders.Basket {}

@RequestScope()
class UnitOfWork extends orders.UnitOfWork {}

@RequestScope()
class Audit extends orders.Audit {
  @PreDestroy()
  override flush(): void {
    super.flush();
  }
}

@Injectable()
class SignedIn implements CanActivate {
  constructor(private readonly caller: Caller) {}

  canActivate({ request }: ExecutionContext): boolean {
    return this.caller.signIn(request.headers.authorization);
  }
}

@Injectable()
class Envelope implements Interceptor {
  constructor(private readonly audit: Audit) {}

  async intercept(_context: ExecutionContext, next: Next): Promise<unknown> {
    this.audit.record('began');
    return { data: await next() };
  }
}

@Injectable()
class OrderService {
  constructor(
    readonly caller: Caller,
    readonly prices: Prices,
    readonly basket: Basket,
    readonly work: UnitOfWork,
    readonly audit: Audit,
  ) {}

  place(order: orders.Order): Promise<orders.Receipt> {
    return orders.placeOrder(this, order);
  }
}

@Controller('orders')
@UseGuards(SignedIn)
@UseInterceptors(Envelope)
class OrderController {
  constructor(private readonly service: OrderService) {}

  @Post()
  place(@Body(orders.OrderSchema) order: orders.Order): Promise<orders.Receipt> {
    return this.service.place(order);
  }
}

@Controller('journal')
class JournalController {
  @Get()
  read(): object {
    return orders.journal;
  }
}

@Module({
  controllers: [OrderController, JournalController],
  providers: [OrderService, Caller, Prices, Basket, UnitOfWork, Audit],
})
class AppModule {}

await serveBeanwire(AppModule);
