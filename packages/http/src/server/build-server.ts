import { BeanwireError } from 'beanwire';
import type { Runtime } from 'beanwire/extension';
import type { FastifyInstance, FastifyPluginCallback } from 'fastify';
import { checkHttpOptions, type HttpOptions } from '../options.js';
import { endpointBeans, endpointsOf } from '../plan/endpoint.js';
import { wholeRoutes, type Site } from '../plan/http-extension.js';
import { findGlobals } from '../plan/make-endpoints.js';
import { joinPaths } from '../plan/paths.js';
import type { PlannedApp } from '../plan/plan-app.js';
import { usesSessions } from '../session/session.js';
import { addRoutes } from './add-routes.js';
import { addBodyParsers, refuseOtherBodies } from './body-parsers.js';
import { createFastify } from './create-fastify.js';
import { Drain } from './drain.js';
import { answerUnrouted } from './not-found.js';
import { openRequestScopes } from './request-scope.js';
import { Server } from './server.js';

/** Puts a planned app's routes on a new Fastify. Its hooks run in the order of this function. */
export async function buildServer(planned: PlannedApp, runtime: Runtime): Promise<Server> {
  const [root, ...mounts] = planned.sites.map((site) => ({
    ...site,
    options: optionsOf(site, runtime),
  }));
  const { options, routes } = root!;
  runtime.shutdownTimeout = options.shutdownTimeout ?? runtime.shutdownTimeout;
  const hasGateway = planned.sites.some((site) => site.routes.some(({ gateway }) => gateway));
  const websocket = hasGateway ? await import('../websocket/gateways.js') : undefined;
  const fastify = await createFastify(options, runtime.log, websocket?.UpgradeRequest);
  const server = new Server(runtime, fastify, options);
  runtime.addWorkSource(new Drain(server));
  server.gateways = websocket && new websocket.Gateways(server);

  if (usesSessions(planned.plan)) {
    const { addSessions } = await import('../session/add-sessions.js');
    server.sessions = await addSessions(server, root!.earlyOptions !== undefined);
  }
  if (needsScopes(planned)) openRequestScopes(server);
  answerUnrouted(server);
  refuseOtherBodies(fastify);
  await addPlugins(fastify, options);
  addBodyParsers(fastify);
  await addRoutes(server, fastify, joinPaths(options.prefix), routes);
  for (const site of mounts) {
    await fastify.register(async (mounted) => {
      await addPlugins(mounted, site.options);
      await addRoutes(server, mounted, joinPaths(site.mount, site.options.prefix), site.routes);
    });
  }
  if (options.openapi) {
    const { serveOpenApi } = await import('../openapi/serve-openapi.js');
    const sites = [root!, ...mounts].map((site) => ({ ...site, earlyOptions: site.options }));
    await serveOpenApi(server, wholeRoutes(sites));
  }
  return server;
}

function optionsOf(
  { mount, optionsDefinition, earlyOptions }: Site,
  runtime: Runtime,
): HttpOptions {
  if (earlyOptions) return earlyOptions;
  const options = runtime.handle<HttpOptions>(runtime.plan.beanOf(optionsDefinition!)!).get();
  checkHttpOptions(options, mount);
  if (options.controllerScope === undefined) return options;
  throw new BeanwireError(
    'INVALID_OPTIONS',
    'HttpModule.forRootAsync cannot set controllerScope: scopes are planned before any factory runs.\n' +
      'Fix: use HttpModule.forRoot, or mark the controllers @RequestScope().',
  );
}

/** A prototype that a route calls needs a request scope too, to be destroyed with. */
function needsScopes({ plan, sites }: PlannedApp): boolean {
  if (plan.usesScopes) return true;
  const called = [
    ...sites.flatMap(({ routes }) => routes.flatMap(endpointsOf).flatMap(endpointBeans)),
    ...findGlobals(plan, 0).filters.map(({ bean }) => bean!),
  ];
  return called.some(({ scope }) => scope === 'prototype');
}

async function addPlugins(fastify: FastifyInstance, { plugins = [] }: HttpOptions): Promise<void> {
  for (const entry of plugins) {
    const [plugin, options] = typeof entry === 'function' ? [entry] : entry;
    try {
      await fastify.register(plugin as FastifyPluginCallback, options ?? {});
    } catch (cause) {
      const name = plugin.name || `number ${plugins.indexOf(entry) + 1}`;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new BeanwireError('PLUGIN_FAILED', `The plugin ${name} failed to load: ${reason}`, {
        cause,
      });
    }
  }
}
