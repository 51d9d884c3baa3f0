import type { Definition, Draft, Extension, Plan, Report } from 'beanwire/extension';
import type { SharedFacts } from '../declare/facts.js';
import type { HttpOptions } from '../options.js';
import { checkStoredBeans } from '../session/check-stored-beans.js';
import { gatewayFaults, planGateway } from '../websocket/plan-gateway.js';
import {
  checkConversions,
  checkDuplicates,
  checkParticipants,
  checkPathParameters,
  checkResponseSchema,
  checkSignature,
} from './check-routes.js';
import { checkSplitBeans } from './check-split-beans.js';
import { endpointsOf, type Route } from './endpoint.js';
import { findGlobals, makeEndpoint } from './make-endpoints.js';
import { NamedClasses } from './named-classes.js';
import { joinPaths } from './paths.js';
import { classOfBean, readController, type ControllerFacts } from './read-controller.js';
import { earlyOptions, findOptions } from './read-options.js';

/** One container's share of the server. */
export interface Site {
  /** `undefined` for the root. */
  readonly mount: string | undefined;
  /** What its `HttpModule` provides. */
  readonly optionsDefinition: Definition | undefined;
  /** `undefined` if they come from a factory. */
  readonly earlyOptions: HttpOptions | undefined;
  readonly routes: Route[];
}

interface DraftSite extends Site {
  readonly named: NamedClasses;
  readonly controllers: Map<Definition, ControllerFacts>;
}

/** Plans the routes along with the beans, so that one report holds the problems of both. */
export class HttpExtension implements Extension {
  readonly sites: DraftSite[] = [];

  /** @param mounts The path of each container after the root. */
  constructor(private readonly mounts: readonly string[]) {}

  rewrite(draft: Draft): void {
    const mount = this.mounts[draft.container - 1];
    const optionsDefinition = findOptions(draft);
    const options = earlyOptions(draft, optionsDefinition, mount);
    const controllers = findControllers(draft);
    const named = new NamedClasses(draft);
    for (const [definition, controller] of controllers) {
      named.register(definition, controller);
      if (controller.paths && !definition.scopeGiven) {
        definition.scope = options?.controllerScope ?? definition.scope;
      }
    }
    this.sites.push({
      mount,
      optionsDefinition,
      earlyOptions: options,
      routes: [],
      named,
      controllers,
    });
  }

  check(plan: Plan, report: Report): void {
    if (this.sites[0]?.earlyOptions?.session?.store) checkStoredBeans(plan, report);
    for (const [container, site] of this.sites.entries()) {
      const surroundings = { plan, named: site.named, globals: findGlobals(plan, container) };
      const add = (routes: Route[]): void => {
        site.routes.push(...routes);
        const paths = routes.map((route) => withWholePath(site, route).path);
        for (const endpoint of new Set(routes.flatMap(endpointsOf))) {
          checkParticipants(endpoint, report);
          checkConversions(endpoint, report);
          checkResponseSchema(endpoint, report);
          checkSignature(endpoint, report);
          if (site.earlyOptions) checkPathParameters(endpoint, paths, report);
        }
      };
      for (const [definition, controller] of site.controllers) {
        if (!plan.beanOf(definition)) continue;
        if (controller.gatewayPaths) add(planGateway(surroundings, definition, controller, report));
        for (const [key, { routes: declared }] of controller.methods) {
          if (!declared || !controller.paths) continue;
          const endpoint = makeEndpoint(surroundings, definition, controller, key);
          const routes = controller.paths.flatMap((base) =>
            declared.map(({ method, path }) => ({ method, path: joinPaths(base, path), endpoint })),
          );
          add(routes);
        }
      }
      if (site.mount !== undefined) checkSplitBeans(site.mount, site.routes, report);
      if (!site.earlyOptions) checkDuplicates(wholeRoutes([site]), report);
    }
    checkDuplicates(wholeRoutes(this.sites.filter((site) => site.earlyOptions)), report);
  }
}

/** The routes of `sites`, with as much of their paths as is known before boot. */
export function wholeRoutes(sites: readonly Site[]): Route[] {
  return sites.flatMap((site) => site.routes.map((route) => withWholePath(site, route)));
}

function withWholePath(site: Site, route: Route): Route {
  return { ...route, path: joinPaths(site.mount, site.earlyOptions?.prefix, route.path) };
}

function findControllers(draft: Draft): Map<Definition, ControllerFacts> {
  const controllers = new Map<Definition, ControllerFacts>();
  for (const definition of draft.definitions) {
    const { title, module, role, blueprint } = definition;
    const type = blueprint.source.kind === 'class' ? classOfBean(definition) : undefined;
    const facts = type && readController(type);
    if (!facts) continue;
    const refuse = (fault: string): void =>
      draft.problem({ code: 'INVALID_DECORATOR', message: `${title} (${module.name}): ${fault}` });
    [...facts.faults, ...gatewayFaults(facts)].forEach(refuse);
    if (role === 'controller') controllers.set(definition, facts);
    else if ([...facts.methods.values()].some(({ routes }) => routes)) {
      refuse(
        'it has routes, but is not a controller.\nFix: mark it @Controller(), and list it in controllers.',
      );
    } else if ([facts, ...facts.methods.values()].some(usesPipeline)) {
      refuse(
        'guards, interceptors, pipes and filters stand only around the methods of a controller or a gateway.\nFix: move the decorator there, or write an aspect.',
      );
    }
  }
  return controllers;
}

function usesPipeline({ guards, interceptors, pipes, filters }: SharedFacts): boolean {
  return [guards, interceptors, pipes, filters].some((members) => members.length > 0);
}
