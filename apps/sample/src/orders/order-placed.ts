import type { Order } from './order.js';

/** Published once an order is paid and committed. */
export class OrderPlaced {
  constructor(
    readonly order: Order,
    /** A guest has none. */
    readonly buyerName: string | undefined,
  ) {}
}
