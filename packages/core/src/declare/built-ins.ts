import type { BuiltInTraits, Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { ScopeName } from '../model/scope.js';
import { tokenName, type Token } from '../model/token.js';
import { makeDefinition } from './make-definition.js';
import type { InjectEntry } from './provider.js';
import { readBlueprint } from './read-blueprint.js';
import { makeModuleNode } from './read-module.js';

/** How a built-in bean is made. With no `perConsumer`, it is fed into its scope from outside. */
export interface BuiltInOptions extends BuiltInTraits {
  readonly scope?: ScopeName;
  /** A factory whose result makes the bean for each point, given the consumer's name. */
  readonly perConsumer?: (...args: never[]) => (consumer: string | undefined) => unknown;
  readonly inject?: readonly InjectEntry[];
}

const declared = new Map<Token, BuiltInOptions>();

/**
 * Declares a bean that every module of every container sees without importing anything, as
 * `REQUEST` and `Logger` are. Any bean that the user provides for the same type wins over it.
 */
export function defineBuiltIn(token: Token, options: BuiltInOptions = {}): void {
  declared.set(token, options);
}

class BuiltIns {}

/** A fresh copy of the built-in beans for one container, in a global module of their own. */
export function readBuiltIns(): { module: ModuleNode; definitions: Definition[] } {
  const module = makeModuleNode(BuiltIns, true);
  module.exportedTokens.push(...declared.keys());
  const definitions = [...declared].map(([token, options]) => {
    const subject = { title: tokenName(token), module };
    const blueprint = readBlueprint(subject, token, {
      useFactory: options.perConsumer,
      inject: options.inject,
    });
    const { source } = blueprint;
    return makeDefinition({
      ...subject,
      token,
      type: undefined,
      facts: { role: 'built-in', scope: options.scope, fallback: true, lazy: true },
      blueprint:
        source.kind === 'factory'
          ? { ...blueprint, source: { ...source, perConsumer: true } }
          : blueprint,
      proxy: true,
      builtIn: options,
    });
  });
  return { module, definitions };
}

const fixes = new WeakMap<object, string>();

/** Says how to get a token that only a module of its own can provide, for `MISSING_BEAN` to show. */
export function explainMissing(token: Extract<Token, object>, fix: string): void {
  fixes.set(token, fix);
}

export function fixForMissing(token: Token): string | undefined {
  return typeof token === 'object' || typeof token === 'function' ? fixes.get(token) : undefined;
}
