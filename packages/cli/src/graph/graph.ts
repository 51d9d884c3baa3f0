import { siteName, type Bean, type Link, type Plan } from 'beanwire/extension';

export interface GraphModule {
  readonly id: string;
  readonly name: string;
  /** 0 for the root's container, then one for each mount. */
  readonly container: number;
  /** In a mount, the name of the mounted module. */
  readonly mount?: string;
  readonly global: boolean;
  readonly imports: readonly string[];
}

export interface GraphBean {
  readonly id: string;
  readonly name: string;
  /** What the code calls it: a class, a token or a `@Bean` method. */
  readonly title: string;
  readonly module: string;
  readonly scope: string;
  readonly role: string;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly access: Link['access'];
  readonly point: string;
}

/** A plan as plain data: the JSON format, and what the other formats are drawn from. */
export interface Graph {
  readonly version: 1;
  readonly root: string;
  readonly profiles: readonly string[];
  readonly modules: readonly GraphModule[];
  readonly beans: readonly GraphBean[];
  readonly edges: readonly GraphEdge[];
}

/** Ids are numbered, never made from names, so that no name can be read as syntax. */
export function graphOf(plan: Plan): Graph {
  const declared = plan.beans.filter(({ definition }) => !definition.builtIn);
  const used = new Set(
    declared.flatMap(({ injections }) =>
      injections.flatMap(({ links }) => links.map((l) => l.bean)),
    ),
  );
  const beans = plan.beans.filter((bean) => !bean.definition.builtIn || used.has(bean));
  const beanIds = new Map<Bean, string>(beans.map((bean, index) => [bean, `b${index}`]));

  // The modules that the framework adds are worth showing only for the beans of theirs in use.
  const owners = new Set(beans.map(({ definition }) => definition.module));
  const nodes = plan.containers.flatMap(({ root, modules }, container) => {
    const imported = new Set([root, ...modules.flatMap(({ imports }) => imports)]);
    return modules
      .filter((module) => imported.has(module) || owners.has(module))
      .map((module) => ({ module, container }));
  });
  const moduleIds = new Map(nodes.map(({ module }, index) => [module, `m${index}`]));

  return {
    version: 1,
    root: plan.containers[0]!.root.name,
    profiles: plan.profiles,
    modules: nodes.map(({ module, container }) => ({
      id: moduleIds.get(module)!,
      name: module.name,
      container,
      ...(container > 0 && { mount: plan.containers[container]!.root.name }),
      global: module.global,
      imports: module.imports.flatMap((imported) => moduleIds.get(imported) ?? []),
    })),
    beans: beans.map((bean) => ({
      id: beanIds.get(bean)!,
      name: bean.name,
      title: bean.definition.title,
      module: moduleIds.get(bean.definition.module)!,
      scope: bean.scope,
      role: bean.definition.role,
    })),
    edges: declared.flatMap((bean) =>
      bean.injections.flatMap(({ point, links }) =>
        links.map((link) => ({
          from: beanIds.get(bean)!,
          to: beanIds.get(link.bean)!,
          access: link.access,
          point: siteName(point.site),
        })),
      ),
    ),
  };
}

/** Each module's beans, by the module's id. */
export function beansByModule({ modules, beans }: Graph): Map<string, GraphBean[]> {
  const grouped = new Map(modules.map(({ id }): [string, GraphBean[]] => [id, []]));
  for (const bean of beans) grouped.get(bean.module)!.push(bean);
  return grouped;
}

/** The edges without repeats, for formats that do not say which point each is. */
export function arrowsOf({ edges }: Graph): GraphEdge[] {
  return [...new Map(edges.map((edge) => [edge.from + edge.access + edge.to, edge])).values()];
}
