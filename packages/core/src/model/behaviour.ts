/** The identity of an interceptor binding, such as `@Transactional`. */
export interface Binding {
  readonly bindingName: string;
}

/** Bindings in use, each with its options. */
export type Bindings = ReadonlyMap<Binding, object>;

export type MemberKey = string | symbol;

/** What the container must do with instances of a class, inheritance applied. */
export interface Behaviour {
  /** `@PostConstruct` methods, superclass first. */
  readonly init: readonly MemberKey[];
  /** `@PreDestroy` methods, subclass first. */
  readonly destroy: readonly MemberKey[];
  /** Whether a `@PostConstruct` method is declared to return a promise. */
  readonly async: boolean;
  /** The fields that are points, optional ones aside. */
  readonly requiredFields: readonly MemberKey[];
  readonly classBindings: Bindings;
  readonly methodBindings: ReadonlyMap<MemberKey, Bindings>;
}

/** One call of an intercepted method, as an aspect sees it. */
export interface Invocation<Options = object> {
  /** The bean whose method was called. */
  readonly target: object;
  /** The method's name. */
  readonly method: string;
  readonly args: readonly unknown[];
  /** The binding's options: the method's, else its class's, else `{}`. */
  readonly options: Options;
  /** Calls the next aspect, or the method, with these arguments or the original ones. */
  proceed(args?: readonly unknown[]): unknown;
}
