import { Service } from 'beanwire';
import { Logged } from '../aspects/logged.js';
import { ProductsRepository } from '../catalogue/products.repository.js';
import { Transactional } from '../database/transactional.js';
import { PaymentsService } from '../payments/payments.service.js';
import { totalOf, type Line, type Order } from './order.js';
import { OrdersRepository } from './orders.repository.js';

export interface OrderRequest {
  /** Quantities by product id. */
  items: ReadonlyMap<string, number>;
  userId?: number;
  payWith?: string;
}

@Service()
export class OrdersService {
  constructor(
    private readonly orders: OrdersRepository,
    private readonly products: ProductsRepository,
    private readonly payments: PaymentsService,
  ) {}

  /**
   * All or nothing: a product that is sold out, or a declined payment, undoes every step before it.
   * Other queries wait while the payment is under way. With a real provider, reserve the stock in
   * one transaction, charge outside it, and confirm or release in a second.
   */
  @Logged()
  @Transactional()
  async place({ items, userId, payWith }: OrderRequest): Promise<Order> {
    const lines: Line[] = [];
    for (const [productId, quantity] of items) {
      const { name, price } = await this.products.changeStock(productId, -quantity);
      lines.push({ productId, name, price, quantity });
    }
    const id = await this.orders.add(lines, userId);
    const payment = await this.payments.charge(totalOf(lines), payWith);
    return this.orders.markPaid(id, payment);
  }
}
