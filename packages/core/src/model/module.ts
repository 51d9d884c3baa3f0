import type { Problem } from './problem.js';
import type { AbstractClass, Token } from './token.js';

/** What a `@Conditional` test may look at. */
export interface ConditionContext {
  /** The active profiles; `['default']` when none was set. */
  readonly profiles: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
}

export type Condition =
  | { readonly kind: 'profile'; readonly expressions: readonly string[] }
  | { readonly kind: 'test'; readonly test: (context: ConditionContext) => boolean };

/** One module of one container: a module class, or one dynamic module object. */
export interface ModuleNode {
  readonly name: string;
  readonly type: AbstractClass;
  readonly global: boolean;
  readonly conditions: readonly Condition[];
  readonly imports: ModuleNode[];
  readonly exportedTokens: Token[];
  readonly exportedModules: ModuleNode[];
  /** Mistakes in its declaration. They count only if the module is active. */
  readonly problems: Problem[];
}
