import {
  Body,
  Controller,
  Get,
  Injectable,
  Module,
  Post,
  Scope,
  StandardSchemaValidationPipe,
  UseGuards,
  UseInterceptors,
  UsePipes,
  type CallHandler,
  type CanActivate,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { finalize, map, type Observable } from 'rxjs';
import { serveNest } from '../on-nest.js';
import * as orders from './orders.js';

@Injectable({ scope: Scope.REQUEST })
class Caller extends orders.Caller {}

@Injectable({ scope: Scope.REQUEST })
class Prices extends orders.Prices {}

@Injectable({ scope: Scope.REQUEST })
class Basket extends orders.Basket {}

@Injectable({ scope: Scope.REQUEST })
class UnitOfWork extends orders.UnitOfWork {}

@Injectable({ scope: Scope.REQUEST })
class Audit extends orders.Audit {}

@Injectable()
class SignedIn implements CanActivate {
  constructor(private readonly caller: Caller) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    return this.caller.signIn(request.headers.authorization);
  }
}

@Injectable()
class Envelope implements NestInterceptor {
  constructor(private readonly audit: Audit) {}

  // NestJS calls no lifecycle hook on a request-scoped provider, so the interceptor flushes.
  intercept(_context: ExecutionContext, next: CallHandler): Observable<unknown> {
    this.audit.record('began');
    return next.handle().pipe(
      map((data: unknown) => ({ data })),
      finalize(() => this.audit.flush()),
    );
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
@UsePipes(new StandardSchemaValidationPipe())
class OrderController {
  constructor(private readonly service: OrderService) {}

  @Post()
  place(@Body({ schema: orders.OrderSchema }) order: orders.Order): Promise<orders.Receipt> {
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

await serveNest(AppModule);
