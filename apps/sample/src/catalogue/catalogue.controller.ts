import { ApiDoc, Controller, Get, ResponseSchema } from 'beanwire/http';
import { ListedProduct } from './product.js';
import { ProductsRepository } from './products.repository.js';

@Controller('api/products')
export class CatalogueController {
  constructor(private readonly products: ProductsRepository) {}

  @Get()
  @ApiDoc('Every product, cheapest first')
  @ResponseSchema(ListedProduct.array())
  async list(): Promise<ListedProduct[]> {
    const bestsellerId = await this.products.bestsellerId();
    const products = await this.products.all();
    return products.map((product) => ({ ...product, bestseller: product.id === bestsellerId }));
  }
}
