import { Controller, Get } from 'beanwire/http';
import { PaymentsService, type PaymentMethod } from './payments.service.js';

@Controller('api/payment-methods')
export class PaymentsController {
  constructor(private readonly payments: PaymentsService) {}

  @Get()
  list(): PaymentMethod[] {
    return this.payments.methods();
  }
}
