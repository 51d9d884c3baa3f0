import { Injectable, SessionScope } from 'beanwire';
import { BadRequestException } from 'beanwire/http';
import { randomUUID } from 'node:crypto';

export const MAX_QUANTITY = 99;

/** One for each browser. Redis stores its fields under the bean's name, so the name is spelt out. */
@Injectable('cart')
@SessionScope()
export class Cart {
  readonly id = randomUUID();
  private quantities = new Map<string, number>();

  /** Quantities by product id. */
  get items(): ReadonlyMap<string, number> {
    return new Map(this.quantities);
  }

  add(productId: string, quantity: number): void {
    this.set(productId, this.quantityOf(productId) + quantity);
  }

  set(productId: string, quantity: number): void {
    if (quantity > MAX_QUANTITY) {
      throw new BadRequestException(`A cart holds at most ${MAX_QUANTITY} of one product.`);
    }
    if (quantity === 0) this.quantities.delete(productId);
    else this.quantities.set(productId, quantity);
  }

  takeAll(): ReadonlyMap<string, number> {
    const items = this.quantities;
    this.quantities = new Map();
    return items;
  }

  /** Undoes `takeAll`, and keeps what was added in the meantime. */
  putBack(items: ReadonlyMap<string, number>): void {
    for (const [productId, quantity] of items) {
      this.set(productId, Math.min(this.quantityOf(productId) + quantity, MAX_QUANTITY));
    }
  }

  private quantityOf(productId: string): number {
    return this.quantities.get(productId) ?? 0;
  }
}
