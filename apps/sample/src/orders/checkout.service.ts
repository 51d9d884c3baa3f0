import { Container, EventBus, Service } from 'beanwire';
import { BadRequestException } from 'beanwire/http';
import { AuditTrail } from '../audit/audit-trail.js';
import { AuthService } from '../auth/auth.service.js';
import { Cart } from '../cart/cart.js';
import { OrderPlaced } from './order-placed.js';
import type { Order } from './order.js';
import { OrdersService } from './orders.service.js';

/** A singleton, yet `cart` is always this session's, and `audit` this request's. */
@Service()
export class CheckoutService {
  constructor(
    private readonly cart: Cart,
    private readonly audit: AuditTrail,
    private readonly auth: AuthService,
    private readonly orders: OrdersService,
    private readonly events: EventBus,
    private readonly container: Container,
  ) {}

  async checkOut(payWith?: string): Promise<Order> {
    const user = await this.auth.currentUser();
    const order = await this.orderCart(user?.id, payWith);
    this.audit.record(`order ${order.id} placed`);
    // The customer has paid, so a listener must neither delay the answer nor fail it.
    this.container.waitUntil(this.events.publish(new OrderPlaced(order, user?.name)));
    return order;
  }

  private async orderCart(userId?: number, payWith?: string): Promise<Order> {
    // Emptied first, so that a double click finds nothing to buy a second time.
    const items = this.cart.takeAll();
    if (items.size === 0) throw new BadRequestException('The cart is empty.');
    try {
      return await this.orders.place({ items, userId, payWith });
    } catch (error) {
      this.cart.putBack(items);
      this.audit.record(`checkout failed: ${error instanceof Error ? error.message : 'unknown'}`);
      throw error;
    }
  }
}
