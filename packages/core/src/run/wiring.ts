import { undefinedBean } from '../errors/runtime-errors.js';
import type { MemberKey } from '../model/behaviour.js';
import type { Injection, Link } from '../model/plan.js';
import type { Point } from '../model/point.js';
import { makeProvider } from './bean-provider.js';
import { makeProxy } from './bean-proxy.js';
import type { Builder } from './builder.js';
import type { Construction } from './construction.js';
import type { Scope } from './scope.js';

/** Gives the value of one point, for the instance that is being built. */
export type Supplier = (holder: Construction) => unknown;

/** A bean's points, turned at boot into the functions that fill them. */
export interface Wiring {
  readonly args: Supplier[];
  readonly fields: { readonly key: MemberKey; readonly supply: Supplier }[];
  /** Build what `@DependsOn` names. */
  readonly ties: Supplier[];
  /** The beans that must exist first, those of its own field cycle aside. */
  readonly dependencies: Dependency[];
}

/** A link that hands over the instance itself. */
export class Dependency {
  constructor(readonly target: Builder) {}

  scopeFor({ scope }: Construction): Scope {
    const { target } = this;
    return target.isPrototype || target.bean.scope === scope.name ? scope : target.currentScope();
  }

  instanceFor(holder: Construction): unknown {
    const { target } = this;
    const scope = this.scopeFor(holder);
    if (target.isPrototype && holder.parts?.has(this)) return holder.parts.get(this);
    const instance = target.isPrototype ? undefined : scope.instances[target.slot];
    return instance === undefined ? target.engine.assembler.now(target, scope, holder) : instance;
  }
}

export function wire(consumer: Builder): Wiring {
  const wiring: Wiring = { args: [], fields: [], ties: [], dependencies: [] };
  for (const injection of consumer.bean.injections) {
    const { site } = injection.point;
    if (site.kind === 'tie' && injection.links[0]?.access !== 'direct') continue;
    const supply = supplyPoint(consumer, injection, wiring);
    if (site.kind === 'field') wiring.fields.push({ key: site.key, supply });
    else if (site.kind === 'tie') wiring.ties.push(supply);
    else wiring.args.push(supply);
  }
  return wiring;
}

function supplyPoint(consumer: Builder, { point, links }: Injection, wiring: Wiring): Supplier {
  const suppliers = links.map((link) => supplyLink(consumer, point, link, wiring));
  switch (point.shape) {
    case 'list':
      return (holder) => suppliers.map((supply) => supply(holder));
    case 'map':
      return (holder) =>
        new Map(suppliers.map((supply, index) => [links[index]!.name, supply(holder)]));
    default:
      return suppliers[0] ?? (() => undefined);
  }
}

function supplyLink(consumer: Builder, point: Point, link: Link, wiring: Wiring): Supplier {
  const target = consumer.engine.builderOf(link.bean);
  const { source } = link.bean.definition.blueprint;
  if (link.access === 'provider') return constant(makeProvider(target, consumer.bean.name));
  if (source.kind === 'factory' && source.perConsumer) {
    let made: unknown;
    return () => (made ??= (target.get() as (name: string) => unknown)(consumer.bean.name));
  }
  if (link.access !== 'direct') return supplyProxy(consumer, target);
  if (link.bean.cycle && link.bean.cycle === consumer.bean.cycle)
    return (holder) => holder.parts!.get(target);

  const dependency = new Dependency(target);
  wiring.dependencies.push(dependency);
  if (source.kind !== 'factory' || point.optional || point.site.kind === 'tie') {
    return (holder) => dependency.instanceFor(holder);
  }
  return (holder) => {
    const instance = dependency.instanceFor(holder);
    if (instance === undefined) throw undefinedBean(consumer.bean, point, link.bean);
    return instance;
  };
}

function supplyProxy(consumer: Builder, target: Builder): Supplier {
  const { bean } = target;
  if (target.isPrototype) {
    return ({ scope }) => {
      let instance: unknown;
      scope.expectHooks();
      return makeProxy(bean, () => (instance ??= target.getIn(scope)));
    };
  }
  // A session's bean reaches its own session's partner, whichever session is calling.
  if (!target.permanent && bean.scope === consumer.bean.scope) {
    return ({ scope }) => makeProxy(bean, () => target.getIn(scope));
  }
  return constant(target.proxy());
}

function constant(value: unknown): Supplier {
  return () => value;
}
