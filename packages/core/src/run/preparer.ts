import { BeanwireError } from '../errors/beanwire-error.js';
import type { Bean, Plan } from '../model/plan.js';
import { isPermanent, type ScopeName } from '../model/scope.js';
import type { Builder } from './builder.js';
import type { Construction } from './construction.js';
import type { Engine } from './engine.js';

export type Preparer = () => Promise<void>;

/** Builds `beans` in order, in the current scopes. Those whose scope is not active are left. */
export function makePreparer(engine: Engine, beans: readonly Bean[]): Preparer | undefined {
  if (beans.length === 0) return undefined;
  const builders = beans.map((bean) => engine.builderOf(bean));
  return async () => {
    for (const builder of builders) {
      const waiting = prepare(builder);
      if (waiting) await waiting;
    }
  };
}

/** For `runInScope` and `run`, whose callback the plan cannot see into. */
export function makeScopePreparer(engine: Engine, name: ScopeName): Preparer | undefined {
  const { plan } = engine;
  if (!plan.beans.some((bean) => bean.awaits && bean.scope === name)) return undefined;
  const onDemand = reachedByProviders(plan);
  const builders = plan
    .toPrepare(plan.beans.filter((bean) => !onDemand.has(bean)))
    .filter((bean) => bean.scope === name)
    .map((bean) => engine.builderOf(bean));
  return async () => {
    const caller = engine.assembler.caller();
    for (const builder of builders) {
      // A hook that opens a scope cannot wait there for a bean that needs the hook's own.
      if (caller && needsUnfinished(builder, caller)) continue;
      try {
        await prepare(builder);
      } catch (error) {
        // One that needs more than this scope has, such as `REQUEST`, is not for this callback.
        if (!(error instanceof BeanwireError && error.code === 'SCOPE_NOT_ACTIVE')) throw error;
      }
    }
  };
}

function prepare(builder: Builder): Promise<void> | undefined {
  const { carrier, assembler } = builder.engine;
  const frame = carrier.find(builder.bean.scope);
  if (!frame || frame.scope?.ended) return undefined;
  const construction = assembler.soon(builder, builder.currentScope(), undefined);
  return construction && !construction.finished ? assembler.join(construction) : undefined;
}

function needsUnfinished(builder: Builder, caller: Construction): boolean {
  const needed = new Set([builder.leader]);
  for (const { wiring } of needed)
    for (const { target } of wiring.dependencies) needed.add(target.leader);
  for (let next: Construction | undefined = caller; next; next = next.parent) {
    if (needed.has(next.builder.leader)) return true;
  }
  return false;
}

/** The scoped beans behind an `@InjectProvider`, and those that they hold. */
function reachedByProviders({ beans }: Plan): Set<Bean> {
  const scopedLinks = (bean: Bean) => bean.links.filter((link) => !isPermanent(link.bean.scope));
  const reached = new Set(
    beans
      .flatMap(scopedLinks)
      .filter(({ access }) => access === 'provider')
      .map(({ bean }) => bean),
  );
  for (const bean of reached) for (const link of scopedLinks(bean)) reached.add(link.bean);
  return reached;
}
