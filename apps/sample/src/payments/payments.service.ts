import { InjectMap, Service } from 'beanwire';
import { BadRequestException, PaymentRequiredException } from 'beanwire/http';
import { PaymentProvider } from './payment-provider.js';

export interface PaymentMethod {
  name: string;
  label: string;
  primary: boolean;
}

export interface Payment {
  provider: string;
  reference: string;
}

@Service()
export class PaymentsService {
  constructor(
    @InjectMap(PaymentProvider) private readonly providers: Map<string, PaymentProvider>,
    private readonly primary: PaymentProvider, // Of several, the one marked @Primary.
  ) {}

  methods(): PaymentMethod[] {
    return [...this.providers].map(([name, provider]) => ({
      name,
      label: provider.label,
      primary: provider === this.primary,
    }));
  }

  /** Charges the provider of that name, or with no name the primary one. Throws if it declines. */
  async charge(cents: number, name?: string): Promise<Payment> {
    const chosen = [...this.providers].find(([key, provider]) =>
      name === undefined ? provider === this.primary : key === name,
    );
    if (!chosen) {
      throw new BadRequestException(`Pay with one of: ${[...this.providers.keys()].join(', ')}.`);
    }
    const [key, provider] = chosen;
    const charge = await provider.charge(cents);
    if (charge.approved) return { provider: key, reference: charge.reference };
    throw new PaymentRequiredException(`The payment was declined. ${charge.reason}`);
  }
}
