import type { Binding } from '../model/behaviour.js';
import type { Site } from '../model/point.js';
import type { Problem } from '../model/problem.js';
import { tokenName, type AbstractClass } from '../model/token.js';
import { BeanwireError } from './beanwire-error.js';
import { didYouMean } from './nearest.js';
import {
  describeBean,
  describeError,
  describeSite,
  describeValue,
  listed,
  problem,
  type Subject,
} from './wording.js';

const IMPORT_CYCLE = 'The usual cause is an import cycle: its file had not finished loading.';
const DEFER =
  'Fix: write the token as a function and wrap the type: @Inject(() => T) name: Ref<T>.';
const NO_METADATA =
  'Its build emits no type metadata: esbuild and tsx never do, and tsc needs "emitDecoratorMetadata".';

/** `type` is what the compiler recorded in place of the annotation. */
export function erasedType(consumer: Subject, site: Site, type: unknown): Problem {
  const subject = describeSite(consumer, site);
  if (type === undefined) {
    return problem('UNKNOWN_TYPE', `${subject} has an undefined type.`, IMPORT_CYCLE, DEFER);
  }
  const erased = `${subject} has a type that the compiler reduced to ${(type as AbstractClass).name}.`;
  if (type === Function || type === Object) {
    return problem(
      'UNKNOWN_TYPE',
      erased,
      type === Function
        ? 'That happens to a class imported with "import type", and to a function type.'
        : 'That happens to an interface, a union such as T | undefined, Ref<T>, and a class imported with "import type".',
      `Fix: for a class, use a plain import or add @Inject(() => T). Otherwise make a token with token<T>('Name') and add @Inject(TOKEN).`,
    );
  }
  return problem(
    'UNKNOWN_TYPE',
    erased,
    type === Array || type === Map
      ? "Fix: collect beans with @InjectAll(T) or @InjectMap(T), or name one bean with @Inject(TOKEN) or @Qualifier('name')."
      : "Fix: name the bean with @Inject(TOKEN) or @Qualifier('name').",
  );
}

export function badToken(consumer: Subject, site: Site, token: unknown): Problem {
  const fault = `${describeSite(consumer, site)} has the token ${describeValue(token)}.`;
  return token === undefined
    ? problem('UNKNOWN_TYPE', fault, IMPORT_CYCLE, 'Fix: write the token as a function: () => T.')
    : problem('UNKNOWN_TYPE', fault, 'Fix: use a class, a token(), a string or a symbol.');
}

export function noMetadata(consumer: Subject, site: Site): Problem {
  return problem(
    'UNKNOWN_TYPE',
    `${describeSite(consumer, site)} has no known type.`,
    NO_METADATA,
    site.kind === 'parameter' && !site.method
      ? 'Fix: list the parameters, as in @Injectable({ inject: [A, B] }), add @Inject(T) to each, or build with tsc or swc.'
      : 'Fix: name the type with @Inject(T), or build with tsc or swc.',
  );
}

export function undecoratedConstructor(
  consumer: Subject,
  owner: AbstractClass,
  inherited: boolean,
): Problem {
  const name = tokenName(owner);
  return problem(
    'UNKNOWN_TYPE',
    inherited
      ? `${describeBean(consumer)} inherits its constructor from ${name}, which has parameters and no decorator.`
      : `${describeBean(consumer)} has constructor parameters and no decorator, so their types were not recorded.`,
    inherited
      ? `Fix: add @Injectable() to ${name}, or give ${consumer.title} a constructor of its own.`
      : `Fix: add @Injectable() to ${name}.`,
  );
}

export function tooFewEntries(consumer: Subject, declared: number, given: number): Problem {
  return problem(
    'UNKNOWN_TYPE',
    `${describeBean(consumer)} takes ${declared} argument${declared === 1 ? '' : 's'}, and its inject list has ${given}.`,
    'Fix: list a token for each parameter in inject.',
  );
}

export function untypedBeanMethod(subject: Subject, async: boolean): Problem {
  return problem(
    'UNKNOWN_TYPE',
    `${describeBean(subject)} makes a bean of no known type, which no point or collection could find.`,
    async
      ? 'It returns a promise, and the compiler does not record of what.'
      : 'It has no return annotation, or its build emits no type metadata.',
    `Fix: ${async ? 'write' : 'annotate the return type, or write'} @Bean({ provides: T }), or name it with @Bean('name').`,
  );
}

/** A decorator that was used wrongly. */
export interface Misuse {
  readonly fault: string;
  readonly fix: string;
}

export function invalidDecorator(owner: string, { fault, fix }: Misuse): Problem {
  return problem('INVALID_DECORATOR', `In ${owner}, ${fault}.`, `Fix: ${fix}.`);
}

export function uncalledDecorator(name: string, target: AbstractClass): BeanwireError {
  return new BeanwireError(
    'INVALID_DECORATOR',
    `@${name} on ${tokenName(target)} lacks its brackets. Write @${name}().`,
  );
}

export function standardDecorators(name: string): BeanwireError {
  return new BeanwireError(
    'INVALID_DECORATOR',
    `@${name} was compiled as a standard (TC39) decorator. Set "experimentalDecorators" and "emitDecoratorMetadata" in tsconfig.json.`,
  );
}

export function notAQualifier(name: string, value: unknown): BeanwireError {
  return new BeanwireError(
    'INVALID_DECORATOR',
    `@${name} takes qualifiers, such as Fast() or Qualifier('x'), and was given ${describeValue(value)}.`,
  );
}

export function invalidScopeName(name: unknown): BeanwireError {
  return new BeanwireError(
    'INVALID_SCOPE',
    `defineScope needs a name that no built-in scope has, and was given ${describeValue(name)}.`,
  );
}

export function unknownScope(subject: string, scope: unknown, known: readonly string[]): Problem {
  return problem(
    'INVALID_SCOPE',
    `${subject} has the scope ${describeValue(scope)}, which does not exist.${didYouMean(String(scope), known)}`,
    `Fix: use ${listed(known, 'or')}, or make a scope with defineScope.`,
  );
}

export function invalidProfile(subject: string, expression: unknown, fault: string): Problem {
  return problem(
    'INVALID_PROFILE',
    `${subject} has the profile expression ${describeValue(expression)}, which ${fault}.`,
    typeof expression === 'string' && expression.includes(',')
      ? "Fix: write 'a | b' for either profile, or 'a & b' for both."
      : "Fix: join names with !, & and |, with brackets where & and | mix: 'dev & (eu | us)'.",
  );
}

export function failedTest(subject: string, decorator: string, error: unknown): Problem {
  return problem(
    'CONDITION_FAILED',
    `${subject} has a ${decorator} whose test failed: ${describeError(error)}`,
    'Fix: make the test return true or false, without throwing or awaiting.',
  );
}

export function missingAspect(subject: Subject, { bindingName }: Binding): Problem {
  return problem(
    'MISSING_ASPECT',
    `${describeBean(subject)} uses @${bindingName}, and no aspect is registered for it.`,
    `Fix: add a class marked @Aspect(${bindingName}) to the providers of any module.`,
  );
}

export function valueNotIntercepted(subject: Subject, { bindingName }: Binding): Problem {
  return problem(
    'ASPECT_NOT_APPLIED',
    `${describeBean(subject)} uses @${bindingName}, but a useValue bean is never intercepted.`,
    'Fix: provide it with useClass or useFactory.',
  );
}

export function scanFailed(path: string, cause: unknown): BeanwireError {
  return new BeanwireError('SCAN_FAILED', `Could not scan ${path}: ${describeError(cause)}`, {
    cause,
  });
}
