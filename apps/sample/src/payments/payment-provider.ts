export type Charge = { approved: true; reference: string } | { approved: false; reason: string };

/** A way to pay. Customers choose one by its bean's name. */
export abstract class PaymentProvider {
  abstract readonly label: string;
  abstract charge(cents: number): Promise<Charge>;
}
