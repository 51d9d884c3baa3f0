// A listed class may be read by a short cut. As `{ provide, useClass }` it never is.
import {
  Aspect,
  defineInterceptorBinding,
  defineQualifier,
  DependsOn,
  Inject,
  Injectable,
  Lazy,
  Module,
  Optional,
  PostConstruct,
  Primary,
  Priority,
  Qualifier,
  Scope,
  Service,
} from 'beanwire';
import { makePlan } from 'beanwire/extension';
import { expect, it } from 'vitest';

const Fast = defineQualifier('Fast');
const Logged = defineInterceptorBinding('Logged');
const NOTE = Symbol('note');

@Injectable()
class Clock {}

@Scope('prototype')
class Base {
  constructor(readonly clock: Clock) {}
}

const nothing = () => {};
const onClass = (decorator) => (type) => decorator(type);
const onParameter = (decorator) => (type) => decorator(type, undefined, 0);
const onMethod = (decorator) => (type) =>
  decorator(type.prototype, 'invoke', Object.getOwnPropertyDescriptor(type.prototype, 'invoke'));
const annotated = (types) => (type) => Reflect.defineMetadata('design:paramtypes', types, type);

it.each([
  ['nothing more', nothing],
  ['a name and a role', onClass(Service('named'))],
  ['a scope', onClass(Scope('request'))],
  ['an unknown scope', onClass(Scope('reqest'))],
  ['further types', onClass(Injectable({ provides: 'alias' }))],
  ['an inject list', onClass(Injectable({ inject: [Base] }))],
  ['@Primary', onClass(Primary())],
  ['@Priority', onClass(Priority(1))],
  ['@Lazy', onClass(Lazy())],
  ['a label', onClass(Fast())],
  ['@DependsOn', onClass(DependsOn(Base))],
  ['@Aspect', onClass(Aspect(Logged))],
  ['a binding', onClass(Logged())],
  ['a misplaced decorator', onClass(Optional())],
  ['a hook', onMethod(PostConstruct())],
  ['a token on a parameter', onParameter(Inject(Base))],
  ['a qualifier on a parameter', onParameter(Qualifier('clock'))],
  ['a field', (type) => Inject(Clock)(type.prototype, 'field')],
  ['an erased type', annotated([Object])],
  ['a type that is not defined yet', annotated([undefined])],
  ['a superclass', (type) => Object.setPrototypeOf(type, Base)],
  ['no name', (type) => Object.defineProperty(type, 'name', { value: '' })],
])('reads a class with %s alike in both forms', (_, change) => {
  @Injectable()
  @Reflect.metadata(NOTE, 'kept')
  class Subject {
    constructor(readonly clock: Clock) {}
    invoke() {}
  }
  change(Subject);

  const read = (provider) => {
    let found: unknown;
    const rewrite = ({ definitions }) => {
      const definition = definitions.find(({ token }) => token === Subject);
      const { metadata } = definition;
      found = { ...definition, module: undefined, metadata: metadata(NOTE) };
    };
    @Module({ providers: [Clock, Base, provider] })
    class AppModule {}
    try {
      makePlan([AppModule], { extensions: [{ rewrite }] });
      return { found };
    } catch (error) {
      return { found, problems: error.problems };
    }
  };
  const listed = read(Subject);
  expect(listed.found).toMatchObject({ metadata: 'kept' });
  expect(listed).toEqual(read({ provide: Subject, useClass: Subject }));
});
