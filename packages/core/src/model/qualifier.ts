import type { ScopeName } from './scope.js';
import type { Token } from './token.js';

/** One kind of label: `@Qualifier`, `@Tags`, or one made by `defineQualifier`. */
export interface LabelKind {
  readonly name: string;
}

/** A qualifier on a bean. */
export interface Label {
  readonly kind: LabelKind;
  readonly value: unknown;
}

/** What a filter may know about a candidate. */
export interface Labelled {
  readonly name: string;
  /** The name before a suffix told it from its namesakes. */
  readonly baseName: string;
  readonly types: readonly Token[];
  readonly scope: ScopeName;
  readonly labels: readonly Label[];
  /** Reads what another library's decorator left on the bean's class or method. */
  metadata(key: unknown): unknown;
}

/** A qualifier on a point. */
export interface Filter {
  /** As the user wrote it, for messages. */
  readonly text: string;
  /** Set by `@Qualifier('x')`, which also matches the bean named `x`. */
  readonly name?: string;
  /** If set, it keeps only beans with one of these very labels, which an index can find. */
  readonly anyOf?: readonly Label[];
  test(candidate: Labelled): boolean;
}

export const QUALIFIER: LabelKind = { name: 'Qualifier' };
export const TAG: LabelKind = { name: 'Tags' };
