import { invalidDecorator } from '../errors/declaration-problems.js';
import {
  exportOfUnimported,
  invalidModuleKey,
  undefinedEntry,
  unexpectedEntry,
  wrongList,
  type Entry,
  type ListName,
} from '../errors/module-problems.js';
import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import {
  isClass,
  isObject,
  isToken,
  tokenName,
  type AbstractClass,
  type Class,
} from '../model/token.js';
import { checkProvider } from './check-provider.js';
import { factsOf } from './facts.js';
import type { ModuleMetadata, ModuleRef } from './module-decorator.js';
import type { Provider } from './provider.js';
import { misusesOf } from './read-blueprint.js';
import { readPlainClass } from './read-plain-class.js';
import { dereference } from './read-points.js';
import { readProvider } from './read-provider.js';

const LISTS = ['imports', 'providers', 'controllers', 'exports'];
const KEYS = [...LISTS, 'global'];

export function makeModuleNode(type: AbstractClass, global: boolean): ModuleNode {
  return {
    name: tokenName(type),
    type,
    global,
    conditions: factsOf(type)?.bean.conditions ?? [],
    imports: [],
    exportedTokens: [],
    exportedModules: [],
    problems: [],
  };
}

export function isModuleRef(value: unknown): value is ModuleRef {
  if (isClass(value)) return factsOf(value)?.module !== undefined;
  return isObject(value) && 'module' in value && isClass(value.module);
}

export function moduleClassOf(ref: ModuleRef): AbstractClass {
  return typeof ref === 'function' ? ref : ref.module;
}

function listFor(type: Class): ListName {
  const facts = factsOf(type);
  return facts?.module
    ? 'imports'
    : facts?.bean.role === 'controller'
      ? 'controllers'
      : 'providers';
}

/** Reads the lists of one module. What is wrong with them goes to its node's `problems`. */
export class ModuleReader {
  readonly node: ModuleNode;
  /** Stand-ins for the beans that refused entries were meant to be, so that nobody misses them. */
  readonly refused: Definition[] = [];
  /** The class's `@Module`, then the dynamic module's additions. */
  private readonly parts: ModuleMetadata[];

  constructor(ref: ModuleRef) {
    const type = moduleClassOf(ref);
    const own = factsOf(type)?.module ?? {};
    this.parts = typeof ref === 'function' ? [own] : [own, ref];
    this.node = makeModuleNode(
      type,
      this.parts.findLast((part) => part.global !== undefined)?.global ?? false,
    );
    this.parts.forEach((part) => this.checkKeys(part));
  }

  private checkKeys(part: ModuleMetadata): void {
    Object.keys(part).forEach((key) => {
      const valid = LISTS.includes(key)
        ? Array.isArray(part[key as ListName] ?? [])
        : key === 'global' || key === 'module';
      if (!valid) this.node.problems.push(invalidModuleKey(this.node, key, KEYS));
    });
  }

  imports(): ModuleRef[] {
    const refs: ModuleRef[] = [];
    this.each('imports', (listed, index) => {
      const value = dereference(listed);
      if (isModuleRef(value)) refs.push(value);
      else this.refuse(this.entry('imports', index), value);
    });
    // A module in the wrong list is reported there, and read as if it had been moved.
    this.each('providers', (value) => isModuleRef(value) && refs.push(value));
    return refs;
  }

  /** Adds its beans to `definitions`. */
  readBeans(definitions: Definition[]): void {
    const { node } = this;
    const classes = new Set<Class>();
    const read = (value: unknown, index: number, list: ListName): void => {
      if (!isClass(value) || listFor(value) !== list) {
        definitions.push(...this.readObject(this.entry(list, index), value));
      } else if (!classes.has(value)) {
        classes.add(value);
        const plain = readPlainClass(node, value);
        if (plain) definitions.push(plain);
        else definitions.push(...readProvider(node, value));
      }
    };
    this.each('providers', read);
    this.each('controllers', read);
    definitions.push(...this.ownBean());
  }

  /** Reads an entry that is no class of its list's kind. Only a provider object is in order. */
  private readObject(entry: Entry, value: unknown): Definition[] {
    if (isClass(value) || isModuleRef(value) || entry.list === 'controllers') {
      this.refuse(entry, value);
      return [];
    }
    const problem = checkProvider(entry, value);
    if (!problem) return readProvider(this.node, value as Provider);
    this.node.problems.push(problem);
    this.standInFor(value);
    return [];
  }

  /** `imported` gives the nodes that a module class or dynamic module was imported as. */
  exports(imported: ReadonlyMap<unknown, readonly ModuleNode[]>): void {
    const { node } = this;
    this.each('exports', (listed, index) => {
      const value = dereference(listed);
      const modules = imported.get(value);
      if (modules) node.exportedModules.push(...modules);
      else if (isModuleRef(value))
        node.problems.push(exportOfUnimported(this.entry('exports', index), moduleClassOf(value)));
      else if (isToken(value)) node.exportedTokens.push(value);
      else this.refuse(this.entry('exports', index), value);
    });
  }

  /** A module class is a bean only if it has something to inject or to run. */
  private ownBean(): Definition[] {
    const { type, name, problems } = this.node;
    const facts = factsOf(type);
    if (type.length > 0 || facts?.fields || facts?.methods)
      return readProvider(this.node, type as Class);
    problems.push(...misusesOf(type).map((misuse) => invalidDecorator(name, misuse)));
    return [];
  }

  private each(
    list: ListName,
    visit: (value: unknown, index: number, list: ListName) => void,
  ): void {
    this.parts.forEach((part) => {
      const values: unknown = part[list];
      if (!Array.isArray(values)) return;
      for (let index = 0; index < values.length; index++) visit(values[index], index, list);
    });
  }

  private entry(list: ListName, index: number): Entry {
    return { module: this.node, list, index };
  }

  private refuse(entry: Entry, value: unknown): void {
    const { problems } = this.node;
    if (value === undefined) problems.push(undefinedEntry(entry));
    else if (isModuleRef(value)) problems.push(wrongList(entry, moduleClassOf(value), 'imports'));
    else if (isClass(value)) problems.push(wrongList(entry, value, listFor(value)));
    else problems.push(unexpectedEntry(entry, value));
    this.standInFor(value);
  }

  private standInFor(value: unknown): void {
    for (const meant of [value].flat() as unknown[]) {
      const provide = isObject(meant) && 'provide' in meant ? meant.provide : meant;
      if (!isToken(provide)) continue;
      const provider = isClass(meant) ? meant : { provide, useValue: null };
      this.refused.push(...readProvider(this.node, provider));
    }
  }
}
