import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { Token } from '../model/token.js';
import { closure } from './graph.js';
import { addTo, remember } from './grouping.js';
import { LazySet, overlap } from './lazy-set.js';

const SHORT = 32;
const EVERY_MODULE = Symbol('every module');
type Exporter = ModuleNode | typeof EVERY_MODULE;

/**
 * Which module sees which bean. Working out all that each module sees would be quadratic in a chain
 * of re-exports, so a question is searched from both of its ends, and only until they meet.
 */
export class Visibility {
  readonly #imports = new Map<ModuleNode, Set<ModuleNode>>();
  readonly #importers = new Map<ModuleNode, ModuleNode[]>();
  readonly #longLists = new Map<readonly unknown[], Set<unknown>>();
  /** The modules that export a token and have imports, from which they could be passing it on. Few apps ask. */
  #relays: Map<Token, ModuleNode[]> | undefined;
  readonly #sources = new Map<ModuleNode, LazySet<ModuleNode>>();
  readonly #exporters = new Map<ModuleNode | Definition, LazySet<Exporter>>();
  /** Global modules, and the modules that they pass on. */
  readonly globals: ReadonlySet<ModuleNode>;

  /** `modules` are the active ones: nothing is seen through any other. */
  constructor(modules: readonly ModuleNode[]) {
    modules.forEach((module) => {
      this.#imports.set(module, new Set(module.imports));
      module.imports.forEach((imported) => addTo(this.#importers, imported, module));
    });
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
    const imports = this.#imports.get(module);
    if (!imports) return false;
    if (imports.has(home) || this.globals.has(home)) return true;

    const relayed = this.mayBeRelayed(bean);
    const sources = this.sourcesOf(module);
    // Unless one is passed on by its token, a module's exports all travel the same way.
    const exporters = remember(
      this.#exporters,
      relayed ? bean : home,
      () => new LazySet(this.#walkExporters(bean)),
    );
    const { known } = exporters;
    if (known.has(EVERY_MODULE) || overlap(known, sources.known)) return true;
    for (;;) {
      const exporter = exporters.grow();
      if (!exporter) return overlap(known, imports);
      if (exporter === EVERY_MODULE || sources.known.has(exporter)) return true;
      const source = sources.grow();
      if (source && known.has(source)) return true;
      if (!source && !relayed) return false;
    }
  }

  /** Whether `module` lists a type of `bean` in its exports. */
  exports(module: ModuleNode, bean: Definition): boolean {
    return (
      this.isActive(module) && bean.types.some((type) => this.#lists(module.exportedTokens, type))
    );
  }

  /** Whether a module that sees `bean` through its imports may be exporting it by a token. */
  mayBeRelayed(bean: Definition): boolean {
    const relays = (this.#relays ??= this.#findRelays());
    return bean.types.some((type) =>
      relays.get(type)?.some((exporter) => exporter !== bean.module),
    );
  }

  /** The modules that `module` imports, and the modules that they pass on. */
  sourcesOf(module: ModuleNode): LazySet<ModuleNode> {
    return remember(this.#sources, module, () => new LazySet(this.#walkSources(module)));
  }

  /**
   * The modules that a bean which `module` sees can come from, unless they are `limit` or more. One
   * that is `relayed` by its token can come from any depth of imports.
   */
  homesFor(module: ModuleNode, relayed: boolean, limit: number): ModuleNode[] | undefined {
    if (this.globals.size >= limit) return undefined;
    const homes = new Set(this.globals);
    const add = (modules: readonly ModuleNode[]): void => modules.forEach((one) => homes.add(one));
    add(module.imports);
    for (const home of homes) {
      if (homes.size >= limit) return undefined;
      add(relayed && home.exportedTokens.length > 0 ? home.imports : home.exportedModules);
    }
    return [...homes];
  }

  #findRelays(): Map<Token, ModuleNode[]> {
    const relays = new Map<Token, ModuleNode[]>();
    for (const module of this.#imports.keys()) {
      if (module.imports.length === 0) continue;
      for (const token of module.exportedTokens) addTo(relays, token, module);
    }
    return relays;
  }

  *#walkSources(module: ModuleNode): Generator<ModuleNode> {
    const sources = new Set(this.#active(module.imports));
    yield* sources;
    for (const source of sources) {
      for (const passedOn of source.exportedModules) {
        if (sources.has(passedOn) || !this.isActive(passedOn)) continue;
        sources.add(passedOn);
        yield passedOn;
      }
    }
  }

  *#walkExporters(bean: Definition): Generator<Exporter> {
    const exporters = new Set([bean.module]);
    yield bean.module;
    for (const exporter of exporters) {
      if (exporter.global) return yield EVERY_MODULE;
      for (const importer of this.#importers.get(exporter) ?? []) {
        if (exporters.has(importer) || !this.#passesOn(importer, exporter, bean)) continue;
        exporters.add(importer);
        yield importer;
      }
    }
  }

  #passesOn(importer: ModuleNode, exporter: ModuleNode, bean: Definition): boolean {
    return this.#lists(importer.exportedModules, exporter) || this.exports(importer, bean);
  }

  /** A short list is searched sooner than a set of it is made. */
  #lists<Item>(list: readonly Item[], item: Item): boolean {
    if (list.length <= SHORT) return list.includes(item);
    return remember(this.#longLists, list, () => new Set(list)).has(item);
  }

  #active(modules: readonly ModuleNode[]): ModuleNode[] {
    return modules.filter((module) => this.isActive(module));
  }
}
