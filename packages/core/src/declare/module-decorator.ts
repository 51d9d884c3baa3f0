import type { AbstractClass, Class, TokenRef } from '../model/token.js';
import { makeDecorator, type Decorator } from './make-decorator.js';
import type { Provider } from './provider.js';

/** What a module is made of. */
export interface ModuleMetadata {
  /** Modules whose exports this one sees. `() => OtherModule` allows a cycle. */
  imports?: readonly (ModuleRef | (() => ModuleRef))[];
  providers?: readonly Provider[];
  controllers?: readonly Class[];
  /** Tokens, and imported modules, that importers see. */
  exports?: readonly (TokenRef | DynamicModule)[];
  /** Lets every module see the exports without importing this one. */
  global?: boolean;
}

/** A module made at run time, as by `forRoot()`. It adds to the `@Module` of its class. */
export interface DynamicModule extends ModuleMetadata {
  module: AbstractClass;
}

/** A module class or a dynamic module. */
export type ModuleRef = AbstractClass | DynamicModule;

/** Marks a class as a module. */
export function Module(metadata: ModuleMetadata = {}): Decorator {
  return makeDecorator('Module', { onClass: (facts) => (facts.module = metadata) });
}
