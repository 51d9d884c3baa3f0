import type { ModuleGraph } from '../declare/read-module-graph.js';
import { describeBean } from '../errors/wording.js';
import type { Definition } from '../model/definition.js';
import type { ConditionContext, ModuleNode } from '../model/module.js';
import type { Report } from '../model/problem.js';
import { evaluateConditions, type Inactivity } from './conditions.js';
import { closure } from './graph.js';
import { sortedBy } from './grouping.js';

const REFUSED: Inactivity = { reason: 'is declared wrongly', broken: true };

/** Sorts one container's modules and definitions into the active and the inactive. */
export class Activation {
  readonly root: ModuleNode;
  /** Active modules, imports first. */
  readonly modules: ModuleNode[];
  /** Active definitions, in registration order. */
  readonly definitions: Definition[] = [];
  readonly inactive = new Map<Definition, Inactivity>();
  readonly #inactiveModules = new Map<ModuleNode, Inactivity>();

  constructor(
    { root, modules, refused }: ModuleGraph,
    readonly context: ConditionContext,
    private readonly report: Report,
  ) {
    const turnedOff = new Map<ModuleNode, Inactivity>();
    const reached = closure([root], (module) => {
      const inactivity = evaluateConditions(module.name, module.conditions, context, report);
      if (inactivity) turnedOff.set(module, inactivity);
      return inactivity ? [] : module.imports;
    });
    for (const [module, { reason, broken }] of sortedBy(turnedOff, ([{ name }]) => name)) {
      const inactivity = { reason: `comes with ${module.name}, which ${reason}`, broken };
      const isLeft = (other: ModuleNode): boolean =>
        !reached.has(other) && !this.#inactiveModules.has(other);
      for (const off of closure([module], ({ imports }) => imports.filter(isLeft)))
        this.#inactiveModules.set(off, inactivity);
    }
    this.root = root;
    this.modules = modules.filter((module) => !this.#inactiveModules.has(module));
    for (const definition of refused) {
      if (!this.#inactiveModules.has(definition.module)) this.inactive.set(definition, REFUSED);
    }
  }

  /** A configuration must be registered before its `@Bean` methods. */
  register(definition: Definition): void {
    const inactivity = this.#inactivityOf(definition);
    if (inactivity) this.inactive.set(definition, inactivity);
    else this.definitions.push(definition);
  }

  #inactivityOf(definition: Definition): Inactivity | undefined {
    const { module, configuration, conditions } = definition;
    const ofModule = this.#inactiveModules.get(module);
    if (ofModule) return ofModule;
    const inherited = configuration && this.inactive.get(configuration);
    if (inherited) {
      const reason = `comes with ${configuration.title}, which ${inherited.reason}`;
      return { ...inherited, reason };
    }
    if (conditions.length === 0) return undefined;
    return evaluateConditions(describeBean(definition), conditions, this.context, this.report);
  }
}
