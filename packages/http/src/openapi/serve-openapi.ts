import { sharedFacts } from '../declare/facts.js';
import type { Route } from '../plan/endpoint.js';
import { findGlobals, ownEndpoint } from '../plan/make-endpoints.js';
import { joinPaths } from '../plan/paths.js';
import { addRoutes } from '../server/add-routes.js';
import type { Server } from '../server/server.js';
import { Components } from './components.js';
import { makeDocument } from './make-document.js';
import { renderPage } from './page/render-page.js';
import { SCRIPT } from './page/script.js';

/** How messages name the handler of these routes. */
const OWNER = 'the openapi option of HttpModule';

/** What a guard's context names as the controller of the page and the document. */
class OpenApiController {
  constructor(private readonly text: string) {}

  serve(): string {
    return this.text;
  }
}

/** Describes `routes`, which have their whole paths, and serves the result. */
export async function serveOpenApi(server: Server, routes: readonly Route[]): Promise<void> {
  const { runtime, fastify } = server;
  const { openapi, prefix } = server.options;
  const options = typeof openapi === 'object' ? openapi : {};
  const components = new Components();
  const document = await makeDocument(routes, options, components);
  for (const [reason, handlers] of components.failures) {
    runtime.log.warn(
      { code: 'UNDOCUMENTED_SCHEMA' },
      `The OpenAPI document shows a schema of ${[...handlers].join(', ')} as allowing anything: ${reason}.`,
    );
  }

  const { guards } = findGlobals(runtime.plan, 0);
  const route = (path: string, type: string, text: string): Route => ({
    method: 'GET',
    path,
    endpoint: {
      ...ownEndpoint(runtime.plan, OWNER, new OpenApiController(text), 'serve'),
      facts: { ...sharedFacts(), headers: new Map([['content-type', `${type}; charset=utf-8`]]) },
      guards: options.guarded ? guards : [],
    },
  });
  const documentPath = joinPaths(prefix, options.documentPath ?? '/openapi.json');
  const own = [route(documentPath, 'application/json', JSON.stringify(document))];
  if (options.path !== false) {
    const pagePath = joinPaths(prefix, options.path ?? '/docs');
    // A file of its own, because a content security policy rarely allows an inline script.
    const scriptPath = joinPaths(pagePath, 'page.js');
    const page = renderPage(document, { documentPath, scriptPath });
    own.push(route(pagePath, 'text/html', page), route(scriptPath, 'text/javascript', SCRIPT));
  }
  await addRoutes(server, fastify, '/', own);
}
