import { ApiDoc, Body, Controller, Get, Param, Post, Put, ResponseSchema } from 'beanwire/http';
import { z } from 'zod';
import { ProductsRepository } from '../catalogue/products.repository.js';
import { Line, totalOf } from '../orders/order.js';
import { Cart, MAX_QUANTITY } from './cart.js';

const Quantity = z.int().min(0).max(MAX_QUANTITY);
const NewItem = z.object({ productId: z.string().max(100), quantity: Quantity.min(1).default(1) });
const ItemChange = z.object({ quantity: Quantity });

const PricedCart = z.object({ lines: z.array(Line), total: z.int().describe('In cents') });
type PricedCart = z.infer<typeof PricedCart>;

@Controller('api/cart')
export class CartController {
  constructor(
    private readonly cart: Cart,
    private readonly products: ProductsRepository,
  ) {}

  @Get()
  @ApiDoc("This session's cart")
  @ResponseSchema(PricedCart)
  async show(): Promise<PricedCart> {
    const lines: Line[] = [];
    for (const [productId, quantity] of this.cart.items) {
      const { name, price } = await this.products.get(productId);
      lines.push({ productId, name, price, quantity });
    }
    return { lines, total: totalOf(lines) };
  }

  @Post('items')
  @ApiDoc('Add a product')
  @ResponseSchema(PricedCart)
  async add(@Body(NewItem) item: z.infer<typeof NewItem>): Promise<PricedCart> {
    const product = await this.products.get(item.productId);
    this.cart.add(product.id, item.quantity);
    return this.show();
  }

  @Put('items/:productId')
  @ApiDoc('Set a quantity; 0 removes the item')
  @ResponseSchema(PricedCart)
  async change(
    @Param('productId') productId: string,
    @Body(ItemChange) { quantity }: z.infer<typeof ItemChange>,
  ): Promise<PricedCart> {
    const product = await this.products.get(productId);
    this.cart.set(product.id, quantity);
    return this.show();
  }
}
