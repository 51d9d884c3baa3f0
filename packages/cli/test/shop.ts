import {
  Inject,
  InjectAll,
  InjectProvider,
  Injectable,
  Lazy,
  Module,
  Optional,
  Primary,
  Profile,
  Qualifier,
  RequestScope,
  Service,
  SessionScope,
  type BeanProvider,
} from 'beanwire';

abstract class Payment {}

@Injectable()
@Primary()
class Visa extends Payment {}
@Injectable()
class Bitcoin extends Payment {}
@Injectable()
@Profile('prod')
class Masterpass extends Payment {}
@Injectable()
class Cheque extends Payment {}
@Module({ providers: [Cheque] })
class LegacyModule {}
@Module({ providers: [Visa, Bitcoin, Masterpass], exports: [Payment] })
class PaymentsModule {}

@RequestScope()
class Audit {}
@SessionScope()
class Cart {}
@Injectable()
class Mailer {}

@Service()
class Checkout {
  @Optional() @Inject('coupons') coupons?: string[];

  constructor(
    readonly payment: Payment,
    @Qualifier('bitcoin') readonly other: Payment,
    @InjectAll(Payment) readonly all: Payment[],
    readonly audit: Audit,
    @Lazy() readonly mailer: Mailer,
    @InjectProvider(Cart) readonly cart: BeanProvider<Cart>,
  ) {
    throw new Error('Inspecting must build nothing');
  }
}

@Module({ imports: [PaymentsModule, LegacyModule], providers: [Checkout, Audit, Cart, Mailer] })
export class ShopModule {}
