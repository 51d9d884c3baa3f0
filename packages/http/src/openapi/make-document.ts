import { BeanwireError } from 'beanwire';
import type { Route } from '../plan/endpoint.js';
import { shapeOf } from '../plan/paths.js';
import { apiDocOf } from './api-doc.js';
import { firstFree, type Components } from './components.js';
import { describeInput, type Input } from './describe-input.js';
import { describeBody, describeParameters } from './describe-request.js';
import { describeResponses, PROBLEM } from './describe-responses.js';
import type { OpenApiDocument } from './model.js';
import type { OpenApiOptions, Security } from './options.js';
import { PathTemplates } from './path-templates.js';

const USUAL_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** Describes the routes that are not hidden. Their paths include the mount and the prefix. */
export async function makeDocument(
  all: readonly Route[],
  options: OpenApiOptions,
  components: Components,
): Promise<OpenApiDocument> {
  const {
    title = 'API',
    version = '1.0.0',
    description,
    servers,
    security,
    securitySchemes,
  } = options;
  const routes = all.filter(
    ({ gateway, endpoint }) => !gateway && !apiDocOf(endpoint.facts).hidden,
  );
  checkSecurity(security, options, 'HttpModule.openapi');
  components.schemas['Problem'] = PROBLEM;
  // Responses go first, so that a schema used both ways is `User` there and `UserInput` in requests.
  const responses = [];
  for (const route of routes) responses.push(await describeResponses(route, components));

  const paths: OpenApiDocument['paths'] = {};
  const templates = new PathTemplates();
  const ids = new Set<string>();
  for (const [index, route] of routes.entries()) {
    const { type, key, title: handler, facts } = route.endpoint;
    const doc = apiDocOf(facts);
    checkSecurity(doc.security, options, `@ApiDoc on ${handler}`);
    const inputs = await inputsOf(route, components);
    for (const template of templates.of(route.path)) {
      for (const method of methodsOf(route, all)) {
        const operationId = firstFree(doc.operationId ?? `${type.name}_${String(key)}`, (id) =>
          ids.has(id),
        );
        ids.add(operationId);
        const parameters = describeParameters(inputs, template, components);
        (paths[template.path] ??= {})[method.toLowerCase()] ??= {
          operationId,
          tags: doc.tags ?? [type.name.replace(/(?<=.)Controller$/, '')],
          summary: doc.summary,
          description: doc.description,
          deprecated: doc.deprecated,
          security: doc.security,
          parameters: parameters.length > 0 ? parameters : undefined,
          requestBody: method === 'GET' || method === 'HEAD' ? undefined : describeBody(inputs),
          responses: responses[index]!,
        };
      }
    }
  }
  return {
    openapi: '3.1.0',
    info: { title, version, description },
    servers,
    security,
    paths,
    components: { schemas: components.schemas, securitySchemes },
  };
}

async function inputsOf({ endpoint }: Route, components: Components): Promise<Input[]> {
  const inputs = [];
  for (const parameter of endpoint.parameters) {
    // What a custom decorator reads is not known, and need not come from the client.
    if (!parameter || parameter.facts.source === 'custom') continue;
    inputs.push(await describeInput(parameter, components, endpoint.title));
  }
  return inputs;
}

function methodsOf({ method, path }: Route, all: readonly Route[]): string[] {
  if (method !== 'ALL') return [method];
  const siblings = all.filter((other) => shapeOf(other.path) === shapeOf(path));
  return USUAL_METHODS.filter((usual) => !siblings.some((other) => other.method === usual));
}

function checkSecurity(
  security: Security | undefined,
  options: OpenApiOptions,
  owner: string,
): void {
  for (const name of security?.flatMap((entry) => Object.keys(entry)) ?? []) {
    if (Object.hasOwn(options.securitySchemes ?? {}, name)) continue;
    throw new BeanwireError(
      'INVALID_OPTIONS',
      `${owner} asks for the security scheme "${name}", which is not defined.\n` +
        'Fix: add it to securitySchemes, in the openapi option of HttpModule.',
    );
  }
}
