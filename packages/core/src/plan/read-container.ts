import { readBuiltIns } from '../declare/built-ins.js';
import type { ModuleRef } from '../declare/module-decorator.js';
import { readModuleGraph } from '../declare/read-module-graph.js';
import { invalidExtension } from '../errors/module-problems.js';
import type { Definition } from '../model/definition.js';
import type { ConditionContext, ModuleNode } from '../model/module.js';
import type { Point } from '../model/point.js';
import { isObject, type Token } from '../model/token.js';
import { Activation } from './activation.js';
import { Catalog } from './catalog.js';
import type { Inactivity } from './conditions.js';
import { makeDraft } from './draft.js';
import { warnOfDuplicateProviders } from './duplicate-providers.js';
import { EXTENSION, type Extension } from './extension-points.js';
import type { Findings } from './findings.js';
import { remember } from './grouping.js';
import { nameBeans } from './name-beans.js';
import { supplyMissing } from './supply-missing.js';
import { warnOfUnreadMarks } from './unread-marks.js';
import { Visibility } from './visibility.js';

/** What is the same for every container of a plan. */
export interface Setting {
  readonly context: ConditionContext;
  readonly extensions: readonly Extension[];
  readonly findings: Findings;
}

/** One container's final definitions, ready to be chosen from. */
export interface Inventory {
  readonly index: number;
  readonly root: ModuleNode;
  readonly profiles: readonly string[];
  readonly modules: readonly ModuleNode[];
  readonly definitions: readonly Definition[];
  readonly catalog: Catalog;
  readonly visibility: Visibility;
  readonly inactive: ReadonlyMap<Definition, Inactivity>;
  readonly inactiveCatalog: Catalog;
  /** The extensions that its modules carry. */
  readonly carried: ReadonlySet<Extension>;
  /** The ties that extensions added. */
  readonly ties: ReadonlyMap<Definition, readonly Point[]>;
  /** Stand-ins for missing tokens, which pass any filter. */
  readonly supplied: ReadonlyMap<Token, Definition>;
  /** Beans that were reported for sharing a name. */
  readonly clashing: ReadonlySet<Definition>;
  /** For each alias that leads to a bean, that bean. Filled by `resolveAliases`. */
  readonly targets: Map<Definition, Definition>;
}

/** Reads, activates, rewrites, names and indexes the definitions of one container. */
export function readContainer(root: ModuleRef, index: number, setting: Setting): Inventory {
  const { context, extensions, findings } = setting;
  const graph = readModuleGraph(root, moduleReplacer(extensions));
  const builtIns = readBuiltIns();
  const activation = new Activation(graph, context, findings);
  const { modules, definitions, inactive } = activation;

  graph.definitions.forEach((definition) => activation.register(definition));
  const carried = takeExtensions(definitions, findings);
  warnOfDuplicateProviders(definitions, findings);
  definitions.push(...builtIns.definitions);

  const ties = new Map<Definition, Point[]>();
  const draft = makeDraft(index, activation, ties, findings);
  for (const extension of new Set([...carried, ...extensions])) extension.rewrite?.(draft);
  const supplied = supplyMissing(definitions, builtIns.module, extensions);
  for (const definition of supplied.values()) definitions.push(definition);

  for (const { problems } of modules) problems.forEach(findings.problem);
  definitions.forEach(({ blueprint }) => blueprint.problems.forEach(findings.problem));
  warnOfUnreadMarks(definitions, graph.modules, findings);
  const clashing = nameBeans(definitions, findings);
  const visibility = new Visibility([...modules, builtIns.module]);
  return {
    index,
    root: graph.root,
    profiles: context.profiles,
    modules: [...modules, builtIns.module],
    definitions,
    catalog: new Catalog(definitions, visibility),
    visibility,
    inactive,
    inactiveCatalog: new Catalog([...inactive.keys()], visibility),
    carried,
    ties,
    supplied,
    clashing,
    targets: new Map(),
  };
}

function moduleReplacer(extensions: readonly Extension[]): (ref: ModuleRef) => ModuleRef {
  // Asked once for each module, so that all of its importers get the same replacement.
  const replaced = new Map<ModuleRef, ModuleRef>();
  return (ref) =>
    remember(replaced, ref, () =>
      extensions.reduce((current, one) => one.replaceModule?.(current) ?? current, ref),
    );
}

/** Removes the providers of `EXTENSION`, which are not beans, and returns their values. */
function takeExtensions(definitions: Definition[], findings: Findings): Set<Extension> {
  const carried = new Set<Extension>();
  let kept = 0;
  definitions.forEach((definition) => {
    if (definition.token !== EXTENSION) return void (definitions[kept++] = definition);
    const { source } = definition.blueprint;
    if (source.kind === 'value' && isObject(source.value)) carried.add(source.value);
    else findings.problem(invalidExtension(definition.module));
  });
  definitions.length = kept;
  return carried;
}
