// The work of the pipeline suite. Each contender subclasses or builds the five request objects.
import { z } from 'zod';

export const OrderSchema = z.object({
  lines: z.array(z.object({ sku: z.string().min(1), quantity: z.number().int().positive() })),
});

export type Order = z.infer<typeof OrderSchema>;

export interface Receipt {
  buyer: string;
  total: number;
  written: number;
  audited: number;
}

export class Caller {
  name = '';

  signIn(authorization: string | undefined): boolean {
    if (!authorization?.startsWith('Bearer ')) return false;
    this.name = authorization.slice('Bearer '.length);
    return true;
  }
}

export class Prices {
  private readonly known = new Map<string, number>();

  of(sku: string): number {
    if (!this.known.has(sku)) this.known.set(sku, sku.length * 100);
    return this.known.get(sku)!;
  }
}

export class Basket {
  total = 0;

  add(amount: number): void {
    this.total += amount;
  }
}

export class UnitOfWork {
  private readonly rows: object[] = [];

  insert(row: object): void {
    this.rows.push(row);
  }

  commit(): Promise<number> {
    return Promise.resolve(this.rows.length);
  }
}

/** Lets the runner see that the destroy hook ran. */
export const journal = { flushed: 0 };

export class Audit {
  readonly events: string[] = [];

  record(event: string): void {
    this.events.push(event);
  }

  flush(): void {
    journal.flushed += this.events.length;
  }
}

export interface RequestObjects {
  readonly caller: Caller;
  readonly prices: Prices;
  readonly basket: Basket;
  readonly work: UnitOfWork;
  readonly audit: Audit;
}

export async function placeOrder(objects: RequestObjects, order: Order): Promise<Receipt> {
  const { caller, prices, basket, work, audit } = objects;
  for (const line of order.lines) {
    basket.add(prices.of(line.sku) * line.quantity);
    work.insert(line);
  }
  const written = await work.commit();
  audit.record('placed');
  return { buyer: caller.name, total: basket.total, written, audited: audit.events.length };
}
