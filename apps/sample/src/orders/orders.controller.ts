import { ApiDoc, Body, Controller, Get, Post, ResponseSchema } from 'beanwire/http';
import { z } from 'zod';
import { AuthService } from '../auth/auth.service.js';
import { CheckoutService } from './checkout.service.js';
import { Order } from './order.js';
import { OrdersRepository } from './orders.repository.js';

const Checkout = z.object({ payWith: z.string().optional() }).default({});

@Controller('api/orders')
export class OrdersController {
  constructor(
    private readonly checkout: CheckoutService,
    private readonly orders: OrdersRepository,
    private readonly auth: AuthService,
  ) {}

  @Post()
  @ApiDoc({
    summary: 'Buy what is in the cart',
    responses: { 402: 'Declined', 409: 'Not enough in stock' },
  })
  @ResponseSchema(Order)
  place(@Body(Checkout) { payWith }: z.infer<typeof Checkout>): Promise<Order> {
    return this.checkout.checkOut(payWith);
  }

  @Get()
  @ApiDoc({ summary: 'Your latest orders', responses: { 401: 'Not signed in' } })
  @ResponseSchema(Order.array())
  async mine(): Promise<Order[]> {
    const user = await this.auth.requireUser();
    return this.orders.latest({ userId: user.id });
  }
}
