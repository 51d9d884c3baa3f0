import { Module } from 'beanwire';
import { CatalogueModule } from '../catalogue/catalogue.module.js';
import { CartController } from './cart.controller.js';
import { Cart } from './cart.js';

@Module({
  imports: [CatalogueModule],
  controllers: [CartController],
  providers: [Cart],
  exports: [Cart],
})
export class CartModule {}
