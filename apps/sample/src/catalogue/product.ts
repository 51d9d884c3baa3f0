import { z } from 'zod';

export const Product = z.object({
  id: z.string(),
  name: z.string(),
  description: z.string(),
  colour: z.string(),
  price: z.int().describe('In cents'),
  stock: z.int(),
});
export type Product = z.infer<typeof Product>;

export const ListedProduct = Product.extend({ bestseller: z.boolean() });
export type ListedProduct = z.infer<typeof ListedProduct>;
