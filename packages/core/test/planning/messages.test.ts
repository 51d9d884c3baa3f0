// Each report is kept in messages/, to be read as a user would read it.
import {
  Aspect,
  Bean,
  Conditional,
  Configuration,
  defineInterceptorBinding,
  Inject,
  Injectable,
  InjectAll,
  Lazy,
  Module,
  Optional,
  PostConstruct,
  Primary,
  Priority,
  Profile,
  Qualifier,
  RequestScope,
  Scope,
  token,
  Where,
} from 'beanwire';
import { expect, it } from 'vitest';
import { moduleOf, namedClass, refusal } from './boot.js';

function report(name: string, declare: () => Parameters<typeof refusal>[0]) {
  it(`explains ${name}`, async () => {
    const { message } = await refusal(declare());
    await expect(`${message}\n`).toMatchFileSnapshot(`messages/${name.replaceAll(' ', '-')}.txt`);
  });
}

class Mailer {}
@Injectable()
class CheckoutService {
  constructor(readonly mailer: Mailer) {}
}
abstract class PaymentProvider {}
@Injectable('visa')
class Visa extends PaymentProvider {}
@Injectable('bitcoin')
class Bitcoin extends PaymentProvider {}
@Injectable('masterpass')
@Profile('prod')
class Masterpass extends PaymentProvider {}
class RefundService {
  @Inject() provider!: PaymentProvider;
}

it('reports every problem before any constructor or factory runs', async () => {
  let built = 0;
  class Fine {
    constructor() {
      built++;
    }
  }
  const error = await refusal([
    Fine,
    { provide: 'n', useFactory: () => built++ },
    CheckoutService,
    RefundService,
  ]);
  expect(error.code).toBe('WIRING_FAILED');
  expect(error.problems.map(({ code }) => code)).toEqual(['MISSING_BEAN', 'MISSING_BEAN']);
  expect(built).toBe(0);
});

report('an unexported and an ambiguous bean', () =>
  moduleOf('OrdersModule', {
    imports: [moduleOf('MailModule', { providers: [Mailer] })],
    providers: [RefundService, CheckoutService, Visa, Bitcoin, Masterpass],
  }),
);

report('a module that is not imported', () =>
  moduleOf('AppModule', {
    imports: [
      moduleOf('MailModule', { providers: [Mailer], exports: [Mailer] }),
      moduleOf('OrdersModule', { providers: [CheckoutService] }),
    ],
  }),
);

report('missing beans', () => {
  class Client {
    @Inject('api-url') url!: string;
    @Inject(token('TIMEOUT')) timeout!: number;
  }
  const values = [
    { provide: 'api_url', useValue: '' },
    { provide: token('TIMEOUT'), useValue: 1 },
  ];
  return [CheckoutService, RefundService, Masterpass, Client, ...values];
});

report('ties', () => {
  @Primary()
  class Cash extends PaymentProvider {}
  @Primary()
  class Cheque extends PaymentProvider {}
  @Priority(1)
  class Smtp extends Mailer {}
  @Priority(1)
  class Ses extends Mailer {}
  class Newsletter {
    @Optional() mailer?: Mailer;
  }
  return [Cash, Cheque, Visa, RefundService, Smtp, Ses, Newsletter];
});

report('a misspelt qualifier', () => {
  @Injectable()
  class Till {
    constructor(
      @Qualifier('vsia') readonly card: PaymentProvider,
      @Qualifier('maxWiat') readonly wait: number,
    ) {}
  }
  return [Till, Visa, Bitcoin, Masterpass, { provide: 'maxWait', useValue: 1 }];
});

report('undefined entries', () =>
  moduleOf('AppModule', {
    imports: [undefined as never],
    providers: [
      Visa,
      undefined as never,
      { provide: Mailer, useClass: undefined as never },
      CheckoutService,
    ],
  }),
);

report('erased types', () => {
  interface Clock {
    now(): number;
  }
  @Injectable()
  class Scheduler {
    @Inject() providers!: PaymentProvider[];
    constructor(
      readonly clock: Clock,
      readonly delay: number,
    ) {}
  }
  class Undecorated {
    constructor(readonly mailer: Mailer) {}
  }
  @Configuration()
  class Clients {
    @Bean() async remote(): Promise<Mailer> {
      return new Mailer();
    }
    @Bean() local() {
      return new Mailer();
    }
  }
  return [Scheduler, Undecorated, Clients];
});

report('malformed conditions', () => {
  @Profile('dev & eu | us')
  class Mixed extends Mailer {}
  @Profile('default', '(dev')
  class Unclosed {}
  @Profile('dev, test')
  class Comma {}
  @Conditional(() => JSON.parse('null').enabled)
  class Throws {}
  @Conditional((async () => false) as never)
  class Awaits {}
  class Filtered {
    @InjectAll(PaymentProvider)
    @Where(() => {
      throw new Error('no such tag');
    })
    all!: PaymentProvider[];
  }
  return [Mixed, Unclosed, Comma, Throws, Awaits, Filtered, Visa, CheckoutService];
});

report('exports that a module cannot see', () => {
  const payments = moduleOf('PaymentsModule', { providers: [Visa] });
  const mail = moduleOf('MailModule', { exports: [Mailer, Visa, payments] });
  return moduleOf('AppModule', { imports: [mail, payments], providers: [CheckoutService] });
});

report('classes in the wrong list', () => {
  @Module({ providers: [Mailer], exports: [Mailer] })
  class MailModule {}
  return moduleOf('AppModule', {
    imports: [Visa],
    providers: [MailModule, CheckoutService, RefundService],
    controllers: [Bitcoin],
  });
});

report('malformed providers', () => [
  { provide: Mailer, useclass: Mailer } as never,
  { provide: 'a' } as never,
  { provide: 'b', useValue: undefined },
  { provide: 'c', useValue: 1, scope: 'requset' },
  { provide: 'd', useFactory: (mailer) => mailer },
  [Visa] as never,
  CheckoutService,
  RefundService,
]);

report('a binding with no aspect', () => {
  const Transactional = defineInterceptorBinding('Transactional');
  class Ledger {
    @Transactional() post() {}
    @Transactional() reverse() {}
  }
  return [Ledger];
});

report('misplaced decorators', () => {
  @Aspect(defineInterceptorBinding('Logged'))
  class Empty {}
  class Setup {
    @PostConstruct() ready = true;
    @Primary() mailer() {}
    @Inject() static shared: Mailer;
    @Priority('high' as never) rank() {}
  }
  return [Empty, Setup];
});

report('duplicate names', () => {
  @Injectable('visa')
  class VisaDebit extends PaymentProvider {}
  return [Visa, VisaDebit, RefundService];
});

report('cycles', () => {
  @Injectable()
  class Users {
    constructor(
      @Inject(() => Groups) readonly groups: unknown,
      @Inject(() => Audit) readonly audit: unknown,
    ) {}
  }
  class Groups {
    @Inject() users!: Users;
  }
  @Injectable()
  class Audit {
    constructor(readonly users: Users) {}
  }
  @RequestScope()
  class Cart {
    @Inject(() => Cart) self!: unknown;
  }
  @Configuration()
  class Config {
    @Inject() own!: Mailer;
    @Bean() mailer(): Mailer {
      return new Mailer();
    }
  }
  return [Users, Groups, Audit, Cart, Config];
});

report('beans that no proxy can stand for', () => {
  @Scope('prototype')
  class Connection {
    @PostConstruct() async open() {}
  }
  class Admin {
    @Inject('isAdmin') isAdmin!: boolean;
    @Lazy() connection!: Connection;
  }
  return [Admin, Connection, { provide: 'isAdmin', scope: 'request', useFactory: () => false }];
});

report('mistakes in an inject list', () => [
  Visa,
  Bitcoin,
  { provide: 'payments', useExisting: PaymentProvider },
  { provide: 'isAdmin', scope: 'request', useFactory: () => false },
  {
    provide: 'till',
    useFactory: () => 0,
    inject: [PaymentProvider, 'isAdmin', undefined as never],
  },
]);

report('a tie among many', () => [
  RefundService,
  ...'abcdefghijkl'
    .split('')
    .map((letter) => namedClass(`Card_${letter}`, PaymentProvider as never)),
]);

it('refuses a class decorator without its brackets at once', () => {
  expect(() => Injectable(Mailer as never)).toThrow('@Injectable on Mailer lacks its brackets');
});
