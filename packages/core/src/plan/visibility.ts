import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Token } from '../model/token.js';
import { closure, LazySet } from './graph.js';
import { addTo, remember } from './grouping.js';

const EVERY_MODULE = Symbol('every module');
type Audience = LazySet<ModuleNode | typeof EVERY_MODULE>;

/**
 * Which module sees which bean. Working out all that each module sees would be quadratic in a chain
 * of re-exports, so a question is searched from both of its ends, and only until they meet.
 */
export class Visibility {
  readonly #imports = new Map<ModuleNode, Set<ModuleNode>>();
  readonly #importers = new Map<ModuleNode, ModuleNode[]>();
  readonly #exports = new Map<ModuleNode, Set<Token>>();
  /** The modules that export a token and have imports, from which they could be passing it on. */
  readonly #relays = new Map<Token, ModuleNode[]>();
  readonly #sources = new Map<ModuleNode, LazySet<ModuleNode>>();
  readonly #audiences = new Map<ModuleNode | Definition, Audience>();
  /** Global modules, and the modules that they pass on. */
  readonly globals: ReadonlySet<ModuleNode>;

  /** `modules` are the active ones: nothing is seen through any other. */
  constructor(modules: readonly ModuleNode[]) {
    for (const module of modules) {
      this.#imports.set(module, new Set(module.imports));
      this.#exports.set(module, new Set(module.exportedTokens));
      for (const imported of module.imports) addTo(this.#importers, imported, module);
      if (module.imports.length === 0) continue;
      for (const token of module.exportedTokens) addTo(this.#relays, token, module);
    }
    const globals = modules.filter(({ global }) => global);
    this.globals = closure(globals, ({ exportedModules }) => this.#active(exportedModules));
  }

  isActive(module: ModuleNode): boolean {
    return this.#imports.has(module);
  }

  sees(module: ModuleNode, bean: Definition): boolean {
    const home = bean.module;
    if (home === module) return true;
    if (!this.exports(home, bean)) return false;
    if (this.#imports.get(module)?.has(home) || this.globals.has(home)) return true;

    const relayed = this.mayBeRelayed(bean);
    const sources = this.sourcesOf(module);
    // Unless one is passed on by its token, a module's exports all reach the same modules.
    const audience = remember(
      this.#audiences,
      relayed ? bean : home,
      (): Audience => new LazySet(this.#walkAudience(bean)),
    );
    const { known } = audience;
    while (!known.has(module) && !known.has(EVERY_MODULE) && !sources.known.has(home)) {
      if (!audience.grow() || (!sources.grow() && !relayed)) return known.has(module);
    }
    return true;
  }

  /** Whether `module` lists a type of `bean` in its exports. */
  exports(module: ModuleNode, bean: Definition): boolean {
    const tokens = this.#exports.get(module);
    return tokens !== undefined && bean.types.some((type) => tokens.has(type));
  }

  /** Whether a module that sees `bean` through its imports may be exporting it by a token. */
  mayBeRelayed(bean: Definition): boolean {
    return bean.types.some((type) =>
      this.#relays.get(type)?.some((exporter) => exporter !== bean.module),
    );
  }

  /** The modules that `module` imports, and the modules that they pass on. */
  sourcesOf(module: ModuleNode): LazySet<ModuleNode> {
    return remember(this.#sources, module, () => new LazySet(this.#walkSources(module)));
  }

  *#walkSources(module: ModuleNode): Generator<ModuleNode> {
    const sources = new Set(this.#active(module.imports));
    for (const source of sources) {
      yield source;
      for (const passedOn of this.#active(source.exportedModules)) sources.add(passedOn);
    }
  }

  *#walkAudience(bean: Definition): Generator<ModuleNode | typeof EVERY_MODULE> {
    const exporters = new Set([bean.module]);
    for (const exporter of exporters) {
      if (exporter.global) return yield EVERY_MODULE;
      for (const importer of this.#importers.get(exporter) ?? []) {
        yield importer;
        if (importer.exportedModules.includes(exporter) || this.exports(importer, bean))
          exporters.add(importer);
      }
    }
  }

  #active(modules: readonly ModuleNode[]): ModuleNode[] {
    return modules.filter((module) => this.isActive(module));
  }
}
