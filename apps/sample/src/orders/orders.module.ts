import { Module } from 'beanwire';
import { AuditModule } from '../audit/audit.module.js';
import { AuthModule } from '../auth/auth.module.js';
import { CartModule } from '../cart/cart.module.js';
import { CatalogueModule } from '../catalogue/catalogue.module.js';
import { DatabaseModule } from '../database/database.module.js';
import { PaymentsModule } from '../payments/payments.module.js';
import { CheckoutService } from './checkout.service.js';
import { OrdersController } from './orders.controller.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';

@Module({
  imports: [AuditModule, AuthModule, CartModule, CatalogueModule, DatabaseModule, PaymentsModule],
  controllers: [OrdersController],
  providers: [CheckoutService, OrdersService, OrdersRepository],
})
export class OrdersModule {}
