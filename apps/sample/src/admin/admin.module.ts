import { Module } from 'beanwire';
import { AspectsModule } from '../aspects/aspects.module.js';
import { AuditModule } from '../audit/audit.module.js';
import { AuthModule } from '../auth/auth.module.js';
import { ProductsRepository } from '../catalogue/products.repository.js';
import { DatabaseModule } from '../database/database.module.js';
import { OrdersRepository } from '../orders/orders.repository.js';
import { SettingsModule } from '../settings.js';
import { VisitCounter } from '../storefront/visit-counter.js';
import { AdminController } from './admin.controller.js';

/**
 * A container of its own, with its own singletons. With the shop it shares the session beans
 * (`Identity`) and the application beans (`Database`, `VisitCounter`).
 */
@Module({
  imports: [SettingsModule, AspectsModule, AuditModule, AuthModule, DatabaseModule],
  controllers: [AdminController],
  // Listed here because importing their modules would bring the shop's routes along.
  providers: [OrdersRepository, ProductsRepository, VisitCounter],
})
export class AdminModule {}
