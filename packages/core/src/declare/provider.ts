import type { DestroyOption } from '../model/definition.js';
import type { ScopeRef } from '../model/scope.js';
import type { AbstractClass, Class, NamedToken, Token, TokenRef } from '../model/token.js';
import type { QualifierDecorator } from './qualifiers.js';

// What a string or symbol token stands for cannot be known, so it must fit any annotation.
// oxlint-disable-next-line typescript/no-explicit-any
type Untyped = any;

type Qualifiers = string | QualifierDecorator | readonly (string | QualifierDecorator)[];

/** One point of an `inject` list. */
export type InjectEntry =
  | TokenRef
  | {
      readonly token: TokenRef;
      readonly qualifier?: Qualifiers;
      readonly optional?: boolean;
      /** An array of every bean that fits, as with `@InjectAll`. */
      readonly all?: boolean;
      readonly lazy?: boolean;
    };

/** What any provider may say about its bean. Each overrules the decorator of the same meaning. */
export interface ProviderOptions<T = Untyped> {
  name?: string;
  scope?: ScopeRef;
  primary?: boolean;
  fallback?: boolean;
  priority?: number;
  order?: number;
  /** Further types that the bean can be asked for by. */
  provides?: TokenRef | readonly TokenRef[];
  /** Labels: strings, which stand for `Qualifier(string)`, or such as `Fast()` and `Tags('a')`. */
  qualifiers?: Qualifiers;
  /** A profile expression, or several of which one must hold. */
  profile?: string | readonly string[];
  lazy?: boolean;
  /** How the bean ends if it has no `@PreDestroy` hook: a method's name, a function, or `false`. */
  destroy?: DestroyOption<T>;
  /** Says that the factory returns a promise, though it is not declared `async`. */
  async?: boolean;
  /** Says that a scoped bean with no class is always an object, so a proxy may stand for it. */
  proxy?: boolean;
}

/** The four ways to make a bean. */
export type ProviderForm<
  T = Untyped,
  Entries = readonly InjectEntry[],
  Args extends readonly unknown[] = Untyped[],
> =
  | { useClass: Class<T>; inject?: readonly InjectEntry[] }
  | { useValue: T }
  | { useFactory: NoInfer<(...args: Args) => T | PromiseLike<T>>; inject?: Entries }
  | { useExisting: TokenRef<T> };

/** An entry of a module's `providers`. */
export type Provider = Class | ({ provide: Token } & ProviderForm & ProviderOptions);

type ValueOf<Key> =
  Key extends AbstractClass<infer T>
    ? T
    : Key extends () => infer Deferred
      ? ValueOf<Deferred>
      : Key extends NamedToken<infer T>
        ? T
        : Untyped;

type Injected<Entry> = Entry extends AbstractClass
  ? ValueOf<Entry>
  : Entry extends { token: infer Key }
    ? Entry extends { all: true }
      ? ValueOf<Key>[]
      : ValueOf<Key> | (Entry extends { optional: true } ? undefined : never)
    : ValueOf<Entry>;

/** The arguments that an `inject` list gives a factory. */
export type InjectedArguments<Entries extends readonly InjectEntry[]> = {
  -readonly [Index in keyof Entries]: Injected<Entries[Index]>;
};

/** The same as `{ provide: token, ...provider }`, with the value and the factory type-checked. */
export function provide<T, const Entries extends readonly InjectEntry[] = []>(
  token: Token<T>,
  provider: ProviderForm<NoInfer<T>, Entries, InjectedArguments<Entries>> &
    ProviderOptions<NoInfer<T>>,
): Provider {
  return { provide: token, ...provider } as Provider;
}
