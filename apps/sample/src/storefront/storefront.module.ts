import { Module } from 'beanwire';
import { AuditModule } from '../audit/audit.module.js';
import { CartModule } from '../cart/cart.module.js';
import { ScopesController } from './scopes.controller.js';
import { StorefrontController } from './storefront.controller.js';
import { VisitCounter } from './visit-counter.js';

@Module({
  imports: [AuditModule, CartModule],
  controllers: [StorefrontController, ScopesController],
  providers: [VisitCounter],
})
export class StorefrontModule {}
