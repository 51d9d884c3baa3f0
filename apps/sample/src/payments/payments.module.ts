import { Module } from 'beanwire';
import { PaymentsController } from './payments.controller.js';
import { PaymentsService } from './payments.service.js';
import { SimulatedCard, SimulatedInvoice, SimulatedVoucher } from './simulated-providers.js';

@Module({
  controllers: [PaymentsController],
  providers: [PaymentsService, SimulatedCard, SimulatedVoucher, SimulatedInvoice],
  exports: [PaymentsService],
})
export class PaymentsModule {}
