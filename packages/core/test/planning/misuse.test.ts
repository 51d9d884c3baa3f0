import {
  AnyOf,
  createContainer,
  defineScope,
  Inject,
  Injectable,
  Module,
  PostConstruct,
  Primary,
  Qualifier,
  token,
  Where,
} from 'beanwire';
import { EXTENSION, makePlan } from 'beanwire/extension';
import { expect, it } from 'vitest';
import { coded } from '../running/start.js';
import { moduleOf } from './boot.js';

function reportOf(root) {
  try {
    makePlan([root]);
    return 'no problems';
  } catch (error) {
    return (error as Error).message;
  }
}

class Mailer {}

/** A class whose one constructor point is `entry`. */
function needing(entry) {
  @Injectable({ inject: [entry] })
  class Shop {
    constructor(readonly first: unknown) {}
  }
  return Shop;
}

it.each([
  [{ provider: [] }, 'App has the unknown option "provider". Did you mean "providers"?'],
  [{ providers: Mailer }, 'providers of App is not an array.'],
  [{ imports: [7] }, 'App, entry 1 of imports, is 7.'],
  [{ exports: [7] }, 'App, entry 1 of exports, is 7.'],
  [{ providers: [{ provide: 'a', useValue: 1, lazy: 'yes' }] }, 'give it true or false'],
  [{ providers: [{ provide: 'a', useValue: 1, provides: 7 }] }, 'provides, has the token 7.'],
  [{ providers: [{ provide: EXTENSION, useClass: Mailer }] }, 'not as an object in useValue'],
  [{ providers: [needing({ token: Mailer, qualifier: 7 })] }, 'parameter 1, has the token {'],
  [{ providers: [needing(token('PORT'))] }, 'add a provider of PORT to the providers of App'],
  [
    { providers: [{ provide: 'shop', useClass: needing(Mailer), inject: [] }] },
    'takes 1 argument, and its inject list has 0.',
  ],
])('explains the mistake in %o', (metadata: object, message) => {
  const report = reportOf(moduleOf('App', metadata));
  expect(report).toContain('1 wiring problem\n');
  expect(report).toContain(message);
});

it('refuses a root that is no module', () => {
  expect(reportOf(Mailer)).toContain('The root module is [class Mailer], which is not a module.');
});

it('says where each misplaced decorator belongs, on a module class too', () => {
  @Inject()
  class Shop {
    constructor(@Primary() readonly mailer: Mailer) {}
    @Inject() open() {}
  }
  @Module({ providers: [Shop, Mailer] })
  @PostConstruct()
  class App {}
  const report = reportOf(App);
  expect(report).toContain('In App, @PostConstruct is misplaced.\n   Fix: put it on a method.');
  expect(report).toContain('In Shop, @Inject is misplaced.');
  expect(report).toContain('In Shop, @Inject on open is misplaced.');
  expect(report).toContain('In Shop, @Primary is misplaced.');
});

it('says to correct the name where a point has nothing else to go by', () => {
  @Injectable()
  class Shop {
    constructor(@Qualifier('currency') readonly currency: string) {}
  }
  expect(reportOf(moduleOf('App', { providers: [Shop] }))).toContain(
    'correct the name, or provide a bean with it in App',
  );
});

it('is not thrown off by a @Where that throws for a bean which the point cannot see', () => {
  const picky = Where(() => {
    throw new Error('not this one');
  });
  const imports = [moduleOf('Mail', { providers: [Mailer] })];
  const providers = [needing({ token: Mailer, qualifier: picky })];
  expect(reportOf(moduleOf('App', { imports, providers }))).toContain(
    'mailer does not match @Where(…).',
  );
});

it('throws at once for what no boot could report', async () => {
  const asStandard = () => Injectable()(Mailer, { kind: 'class' } as never);
  expect(asStandard).toThrow(coded('INVALID_DECORATOR', 'experimentalDecorators'));
  expect(() => AnyOf(Primary() as never)).toThrow(coded('INVALID_DECORATOR', 'takes qualifiers'));
  expect(() => defineScope('request')).toThrow(coded('INVALID_SCOPE', "given 'request'"));
  await expect(createContainer(moduleOf('App', {}), { logger: 'loud' as never })).rejects.toEqual(
    coded('INVALID_OPTIONS', 'logger must be false, pino options or a logger'),
  );
});
