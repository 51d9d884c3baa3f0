import type { ModuleRef } from '../declare/module-decorator.js';
import { readBehaviour } from '../declare/read-behaviour.js';
import { isModuleRef } from '../declare/read-module.js';
import { WiringError } from '../errors/beanwire-error.js';
import { notAModule } from '../errors/module-problems.js';
import type { Behaviour } from '../model/behaviour.js';
import type { Plan } from '../model/plan.js';
import { checkExports } from './check-exports.js';
import { makeConditionContext } from './conditions.js';
import { makeContainerPlan } from './container-plan.js';
import { createBeans } from './create-beans.js';
import { decideTiming } from './decide-timing.js';
import type { PlanOptions } from './extension-points.js';
import { Findings } from './findings.js';
import { remember } from './grouping.js';
import { linkBeans } from './link-beans.js';
import { orderBeans } from './order-beans.js';
import { findAspects } from './plan-aspects.js';
import { planReach } from './reach.js';
import { readContainer } from './read-container.js';
import { resolveAliases } from './resolve-aliases.js';

// A boot runs once, before V8 has optimised it, and there `for…of` makes an object at every step.
// So the rules that pass over every bean or module use `forEach`, or count.

/**
 * Plans one container for each root, without building any bean. Throws one `WiringError` with
 * every problem that it finds.
 */
export function makePlan(roots: readonly ModuleRef[], options: PlanOptions = {}): Plan {
  const strangers = roots.filter((root: unknown) => !isModuleRef(root));
  if (strangers.length > 0) throw new WiringError(strangers.map(notAModule));

  const { extensions = [] } = options;
  const context = makeConditionContext(options.profiles);
  const findings = new Findings();
  const excusesAspects = extensions.some((extension) => extension.supplyMissing !== undefined);

  const inventories = roots.map((root, index) => {
    const inventory = readContainer(root, index, { context, extensions, findings });
    checkExports(inventory, findings);
    resolveAliases(inventory, findings);
    return inventory;
  });
  const beans = createBeans(inventories);
  const containers = inventories.map((inventory) => {
    const aspects = findAspects(inventory);
    linkBeans(inventory, beans, aspects, excusesAspects, findings);
    return makeContainerPlan(inventory, beans, aspects);
  });
  const ordered = orderBeans(beans.all, findings);
  decideTiming(ordered, findings);

  const behaviours = new Map<unknown, Behaviour>();
  const plan: Plan = {
    profiles: context.profiles,
    containers,
    beans: ordered,
    get warnings() {
      return findings.warnings;
    },
    excusesAspects,
    beanOf: (definition) => beans.byDefinition.get(definition),
    behaviourOf: (type) => remember(behaviours, type, () => readBehaviour(type)),
    ...planReach(inventories, beans),
  };

  const carried = inventories.flatMap((inventory) => [...inventory.carried]);
  for (const extension of new Set([...carried, ...extensions])) extension.check?.(plan, findings);
  const { problems } = findings;
  if (problems.length > 0) throw new WiringError(problems);
  return plan;
}
