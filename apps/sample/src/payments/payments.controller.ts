import { ApiDoc, Controller, Get } from 'beanwire/http';
import { PaymentsService, type PaymentMethod } from './payments.service.js';

@Controller('api/payment-methods')
export class PaymentsController {
  constructor(private readonly payments: PaymentsService) {}

  @Get()
  @ApiDoc('The ways to pay')
  list(): PaymentMethod[] {
    return this.payments.methods();
  }
}
