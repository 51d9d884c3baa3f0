import { Repository } from 'beanwire';
import { sql } from 'kysely';
import { Database } from '../database/database.js';
import type { Payment } from '../payments/payments.service.js';
import { totalOf, type Line, type Order } from './order.js';

const PAGE_SIZE = 50;

@Repository()
export class OrdersRepository {
  constructor(private readonly db: Database) {}

  /** Saves an order that is yet to be paid, and gives its id. */
  async add(lines: Line[], userId: number | undefined): Promise<number> {
    const placedAt = new Date().toISOString();
    const { id } = await this.db.query
      .insertInto('orders')
      .values({ userId, total: totalOf(lines), paymentProvider: 'none', placedAt })
      .returning('id')
      .executeTakeFirstOrThrow();
    await this.db.query
      .insertInto('orderLines')
      .values(lines.map((line) => ({ ...line, orderId: id })))
      .execute();
    return id;
  }

  async markPaid(id: number, payment: Payment): Promise<Order> {
    const order = await this.db.query
      .updateTable('orders')
      .set({ paymentProvider: payment.provider, paymentReference: payment.reference })
      .where('id', '=', id)
      .returning(['id', 'total', 'paymentProvider', 'placedAt'])
      .executeTakeFirstOrThrow();
    return this.withLines(order);
  }

  /** The newest orders of one user, or of everyone. */
  async latest(filter: { userId?: number } = {}): Promise<Order[]> {
    let query = this.db.query
      .selectFrom('orders')
      .select(['id', 'total', 'paymentProvider', 'placedAt'])
      .orderBy('id', 'desc')
      .limit(PAGE_SIZE);
    if (filter.userId !== undefined) query = query.where('userId', '=', filter.userId);
    return Promise.all((await query.execute()).map((order) => this.withLines(order)));
  }

  private async withLines(order: Omit<Order, 'lines'>): Promise<Order> {
    const lines = await this.db.query
      .selectFrom('orderLines')
      .select(['productId', 'name', 'price', 'quantity'])
      .where('orderId', '=', order.id)
      .orderBy(sql`rowid`) // As they lay in the cart.
      .execute();
    return { ...order, lines };
  }
}
