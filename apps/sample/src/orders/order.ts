import { z } from 'zod';

/** Has its own name and price, so that a later change to the product leaves old orders alone. */
export const Line = z.object({
  productId: z.string(),
  name: z.string(),
  price: z.int().describe('In cents'),
  quantity: z.int(),
});
export type Line = z.infer<typeof Line>;

export const Order = z.object({
  id: z.int(),
  lines: z.array(Line),
  total: z.int().describe('In cents'),
  paymentProvider: z.string(),
  placedAt: z.iso.datetime(),
});
export type Order = z.infer<typeof Order>;

export function totalOf(lines: Line[]): number {
  return lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
}
