import type { Generated } from 'kysely';

/** The tables as the latest migration leaves them. Money is in cents, and times are ISO 8601. */
export interface Tables {
  users: { id: Generated<number>; email: string; name: string; passwordHash: string };
  memberships: { userId: number; groupName: string };
  products: {
    id: string;
    name: string;
    description: string;
    colour: string;
    price: number;
    stock: number;
  };
  orders: {
    id: Generated<number>;
    userId: number | null;
    total: number;
    paymentProvider: string;
    paymentReference: string | null;
    placedAt: string;
  };
  orderLines: { orderId: number; productId: string; name: string; price: number; quantity: number };
  auditLog: { id: Generated<number>; trail: string; message: string; recordedAt: string };
}
