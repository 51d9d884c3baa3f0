import { undefinedBean } from '../errors/runtime-errors.js';
import type { MemberKey } from '../model/behaviour.js';
import type { Bean, Injection, Link } from '../model/plan.js';
import { collects, type Point } from '../model/point.js';
import { makeProvider } from './bean-provider.js';
import { makeProxy } from './bean-proxy.js';
import type { Builder } from './builder.js';
import { dependOn, type Dependency, type Supplier } from './dependency.js';

/** A bean's points, turned into the suppliers that fill them. */
export class Wiring {
  readonly args: Supplier[] = [];
  readonly fields: { readonly key: MemberKey; readonly supplier: Supplier }[] = [];
  /** Build what `@DependsOn` names. */
  readonly ties: Supplier[] = [];
  /** The beans that must exist first, those of its own field cycle aside. */
  readonly dependencies: Dependency[] = [];
}

export function wire(consumer: Builder): Wiring {
  const wiring = new Wiring();
  for (const injection of consumer.bean.injections) {
    const { site } = injection.point;
    if (site.kind === 'tie') {
      for (const link of injection.links)
        if (link.access === 'direct')
          wiring.ties.push(supplyLink(consumer, injection.point, link, wiring));
      continue;
    }
    const supplier = supplyPoint(consumer, injection, wiring);
    if (site.kind === 'field') wiring.fields.push({ key: site.key, supplier });
    else wiring.args.push(supplier);
  }
  return wiring;
}

/** Whether `wire` makes a link one of its consumer's `dependencies`. */
export function isDependency(consumer: Bean, { access, bean }: Link): boolean {
  const { source } = bean.definition.blueprint;
  if (access !== 'direct' || (source.kind === 'factory' && source.perConsumer)) return false;
  return !bean.cycle || bean.cycle !== consumer.cycle;
}

function supplyPoint(consumer: Builder, { point, links }: Injection, wiring: Wiring): Supplier {
  if (collects(point)) return supplyCollection(consumer, point, links, wiring);
  return links[0] ? supplyLink(consumer, point, links[0], wiring) : constant(undefined);
}

function supplyCollection(
  consumer: Builder,
  point: Point,
  links: readonly Link[],
  wiring: Wiring,
): Supplier {
  const suppliers = links.map((link) => supplyLink(consumer, point, link, wiring));
  if (point.shape === 'list')
    return { supply: (holder) => suppliers.map((one) => one.supply(holder)) };
  return {
    supply: (holder) =>
      new Map(suppliers.map((one, index) => [links[index]!.name, one.supply(holder)])),
  };
}

function supplyLink(consumer: Builder, point: Point, link: Link, wiring: Wiring): Supplier {
  const target = consumer.engine.builderOf(link.bean);
  const { source } = link.bean.definition.blueprint;
  if (link.access === 'provider') return constant(makeProvider(target, consumer.bean.name));
  if (source.kind === 'factory' && source.perConsumer) {
    let made: unknown;
    return {
      supply: () => (made ??= (target.get() as (name: string) => unknown)(consumer.bean.name)),
    };
  }
  if (link.access !== 'direct') return supplyProxy(consumer, target);
  if (link.bean.cycle && link.bean.cycle === consumer.bean.cycle)
    return { supply: (holder) => holder.parts!.get(target) };

  const dependency = dependOn(target);
  wiring.dependencies.push(dependency);
  if (source.kind !== 'factory' || point.optional || point.site.kind === 'tie') return dependency;
  return {
    supply(holder) {
      const instance = dependency.supply(holder);
      if (instance === undefined) throw undefinedBean(consumer.bean, point, link.bean);
      return instance;
    },
  };
}

function supplyProxy(consumer: Builder, target: Builder): Supplier {
  const { bean } = target;
  if (target.isPrototype) {
    return {
      supply({ scope }) {
        let instance: unknown;
        scope.expectHooks();
        return makeProxy(bean, () => (instance ??= target.getIn(scope)));
      },
    };
  }
  // A session's bean reaches its own session's partner, whichever session is calling.
  if (!target.permanent && bean.scope === consumer.bean.scope) {
    return { supply: ({ scope }) => makeProxy(bean, () => target.getIn(scope)) };
  }
  return constant(target.proxy());
}

function constant(value: unknown): Supplier {
  return { supply: () => value };
}
