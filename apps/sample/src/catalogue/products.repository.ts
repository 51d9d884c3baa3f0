import { Repository } from 'beanwire';
import { ConflictException, NotFoundException } from 'beanwire/http';
import { Cached } from '../aspects/cached.js';
import { Database } from '../database/database.js';
import type { Product } from './product.js';

@Repository()
export class ProductsRepository {
  constructor(private readonly db: Database) {}

  all(): Promise<Product[]> {
    return this.db.query.selectFrom('products').selectAll().orderBy('price').execute();
  }

  async get(id: string): Promise<Product> {
    const product = await this.db.query
      .selectFrom('products')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirst();
    if (!product) throw new NotFoundException(`There is no product "${id}".`);
    return product;
  }

  /** Reads every order line, and may lag a little without harm. */
  @Cached({ seconds: 10 })
  async bestsellerId(): Promise<string | undefined> {
    const row = await this.db.query
      .selectFrom('orderLines')
      .select('productId')
      .groupBy('productId')
      .orderBy(({ fn }) => fn.sum('quantity'), 'desc')
      .limit(1)
      .executeTakeFirst();
    return row?.productId;
  }

  /** One statement checks and changes the stock, so two buyers cannot both take the last bag. */
  async changeStock(id: string, change: number): Promise<Product> {
    const changed = await this.db.query
      .updateTable('products')
      .set((row) => ({ stock: row('stock', '+', change) }))
      .where('id', '=', id)
      .where('stock', '>=', -change)
      .returningAll()
      .executeTakeFirst();
    if (changed) return changed;
    const { name, stock } = await this.get(id);
    throw new ConflictException(
      stock === 0 ? `${name} is sold out.` : `We have only ${stock} of ${name} left.`,
    );
  }
}
