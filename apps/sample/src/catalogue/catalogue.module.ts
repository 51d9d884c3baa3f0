import { Module } from 'beanwire';
import { DatabaseModule } from '../database/database.module.js';
import { CatalogueController } from './catalogue.controller.js';
import { ProductsRepository } from './products.repository.js';

@Module({
  imports: [DatabaseModule],
  controllers: [CatalogueController],
  providers: [ProductsRepository],
  exports: [ProductsRepository],
})
export class CatalogueModule {}
