import type { ModuleRef } from '../declare/module-decorator.js';
import type { Provider } from '../declare/provider.js';
import type { Recipe } from '../declare/read-blueprint.js';
import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Plan } from '../model/plan.js';
import type { Report } from '../model/problem.js';
import { token, type NamedToken, type Token } from '../model/token.js';

/** One container's definitions, while an extension may still change them. */
export interface Draft extends Report {
  /** The container's place in `Plan.containers`: 0 for the root, then each mount. */
  readonly container: number;
  readonly root: ModuleNode;
  /** The active modules, imports first. */
  readonly modules: readonly ModuleNode[];
  readonly profiles: readonly string[];
  /** The active definitions in registration order, with those that were added. */
  readonly definitions: readonly Definition[];
  /** The definitions that a profile or a condition turned off. */
  readonly inactive: readonly Definition[];
  /** The names that the definitions will have, suffixes included, unless more are added. */
  names(): ReadonlyMap<Definition, string>;
  /** Registers a provider as if `module` had listed it last. */
  add(module: ModuleNode, provider: Provider): Definition;
  /** Changes how a bean is made. It keeps its name, types, labels and scope. */
  replace(definition: Definition, recipe: Recipe): void;
  /** Says that `consumer` may come to use `target`, which is then prepared for it and outlives it. */
  tie(consumer: Definition, target: Definition, reason: string): void;
}

/** Takes part in planning. No hook may build a bean. */
export interface Extension {
  /** Returns the module to read in the place of `module`, if any. */
  replaceModule?(module: ModuleRef): ModuleRef | undefined;
  /** Changes definitions before anything is chosen. Called once for each container. */
  rewrite?(draft: Draft): void;
  /** Returns a value for a token that no bean has, or `undefined`. Also excuses missing aspects. */
  supplyMissing?(token: Token): unknown;
  /** Adds problems and warnings of its own. It runs on a broken plan too, so that one boot shows all. */
  check?(plan: Plan, report: Report): void;
}

/**
 * A module carries an extension as `{ provide: EXTENSION, useValue: extension }`. Its `rewrite` and
 * `check` run before those of the adapter, each once however many modules carry it.
 */
export const EXTENSION: NamedToken<Extension> = token('EXTENSION');

/** What planning depends on besides the modules. */
export interface PlanOptions {
  /** By default, the comma-separated names in `BEANWIRE_PROFILES`. */
  readonly profiles?: readonly string[];
  /** Applied in this order. */
  readonly extensions?: readonly Extension[];
}
