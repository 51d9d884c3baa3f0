// All three are simulated: they call nobody, and no money moves.
import { Injectable, Primary } from 'beanwire';
import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { PaymentProvider, type Charge } from './payment-provider.js';

@Injectable('card')
@Primary()
export class SimulatedCard extends PaymentProvider {
  readonly label = 'Card (simulated)';

  charge(): Promise<Charge> {
    return approve();
  }
}

@Injectable('voucher')
export class SimulatedVoucher extends PaymentProvider {
  readonly label = '$20 voucher (simulated)';

  async charge(cents: number): Promise<Charge> {
    return cents <= 2000 ? approve() : { approved: false, reason: 'The voucher covers only $20.' };
  }
}

@Injectable('invoice')
export class SimulatedInvoice extends PaymentProvider {
  readonly label = 'Invoice, from $50 (simulated)';

  async charge(cents: number): Promise<Charge> {
    return cents >= 5000 ? approve() : { approved: false, reason: 'Invoices start at $50.' };
  }
}

/** Takes a moment, as a call over the network would. */
function approve(): Promise<Charge> {
  return setTimeout(25, { approved: true, reference: `simulated-${randomUUID()}` });
}
