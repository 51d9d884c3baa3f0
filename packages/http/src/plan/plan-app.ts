import { BeanwireError, type ModuleRef } from 'beanwire';
import { makePlan, type Plan, type PlanOptions } from 'beanwire/extension';
import { beansOf, handlingBeans, nameOf, type Route } from './endpoint.js';
import { HttpExtension, wholeRoutes, type Site } from './http-extension.js';
import { joinPaths } from './paths.js';

/** Modules by the path that each is served under, in a container of its own. */
export type Mounts = Readonly<Record<string, ModuleRef>>;

/** A route in words. */
export interface RouteSummary {
  readonly method: string;
  readonly path: string;
  readonly handler: string;
  readonly guards: string[];
  /** The async scoped beans that are built for it. */
  readonly prepares: string[];
}

/** A checked app, none of which has been built. */
export interface PlannedApp {
  readonly plan: Plan;
  /** One for each of the plan's containers. */
  readonly sites: readonly Site[];
  readonly routes: RouteSummary[];
}

/** Plans an app's beans and routes. Throws one `WiringError`. Fastify is not loaded. */
export function planApp(
  root: ModuleRef,
  options: PlanOptions & { mounts?: Mounts } = {},
): PlannedApp {
  const { profiles, mounts = {}, extensions = [] } = options;
  const http = new HttpExtension(mountPaths(mounts));
  const plan = makePlan([root, ...Object.values(mounts)], {
    profiles,
    extensions: [http, ...extensions],
  });
  return {
    plan,
    sites: http.sites,
    get routes() {
      return wholeRoutes(http.sites).map((route) => summarise(plan, route));
    },
  };
}

function mountPaths(mounts: Mounts): string[] {
  if (typeof mounts !== 'object' || mounts === null || Array.isArray(mounts)) {
    throw new BeanwireError(
      'INVALID_OPTIONS',
      "The option mounts must give modules by path, as in { '/admin': AdminModule }.",
    );
  }
  return Object.keys(mounts).map((path) => joinPaths(path));
}

function summarise(plan: Plan, { method, path, endpoint }: Route): RouteSummary {
  const prepared = plan.toPrepare([...beansOf(endpoint.guards), ...handlingBeans(endpoint)]);
  return {
    method,
    path,
    handler: endpoint.title,
    guards: endpoint.guards.map(nameOf),
    prepares: prepared.map(({ definition }) => definition.title),
  };
}
