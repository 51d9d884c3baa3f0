import { Readable } from 'node:stream';
import { titleOf } from '../errors/http-exception.js';
import { StreamableFile } from '../files/streamable-file.js';
import {
  successStatus,
  takesUploads,
  type Endpoint,
  type Parameter,
  type Route,
} from '../plan/endpoint.js';
import { apiDocOf } from './api-doc.js';
import type { Components } from './components.js';
import { COMPONENT, type Content, type JsonSchema, type ResponseObject } from './model.js';

const STRING: JsonSchema = { type: 'string' };
const BYTES: JsonSchema = { type: 'string', format: 'binary' };

/** RFC 9457, with our list of failing fields. */
export const PROBLEM: JsonSchema = {
  type: 'object',
  properties: {
    type: STRING,
    title: STRING,
    status: { type: 'integer' },
    detail: STRING,
    errors: {
      type: 'array',
      items: { type: 'object', properties: { path: STRING, message: STRING } },
    },
  },
  required: ['type', 'title', 'status'],
};

const FAILURE: Content = {
  'application/problem+json': { schema: { $ref: `${COMPONENT}Problem` } },
};

/** By a handler's return annotation. That of an async one is only `Promise`. */
const RETURNED = new Map<unknown, JsonSchema>([
  [String, STRING],
  [Number, { type: 'number' }],
  [Boolean, { type: 'boolean' }],
  [Array, { type: 'array' }],
  [Buffer, BYTES],
  [Readable, BYTES],
  [StreamableFile, BYTES],
]);

export async function describeResponses(
  route: Route,
  components: Components,
): Promise<Record<string, ResponseObject>> {
  const { method, endpoint } = route;
  const { facts, parameters, guards } = endpoint;
  const success = facts.redirect?.status ?? successStatus(route);
  const texts = apiDocOf(facts).responses ?? {};
  const statuses = [
    success,
    ...(parameters.some(canRefuse) ? [400] : []),
    ...(guards.length > 0 ? [403] : []),
    ...(takesUploads(endpoint) ? [413] : []),
    ...Object.keys(texts).map(Number),
  ];
  const responses: Record<string, ResponseObject> = {};
  for (const status of statuses) {
    const description = texts[status] ?? titleOf(status);
    responses[status] = { description, content: status >= 400 ? FAILURE : undefined };
  }
  if (facts.redirect) responses[success]!.headers = { Location: { schema: STRING } };
  else if (success !== 204 && method !== 'HEAD')
    responses[success]!.content = await describeResult(endpoint, components);
  return { ...responses, default: { description: 'Any other failure', content: FAILURE } };
}

function canRefuse(parameter: Parameter | undefined): boolean {
  if (!parameter) return false;
  const { facts, steps, annotation } = parameter;
  const converts = facts.converts && [Number, Boolean, Date].some((type) => type === annotation);
  return steps.length > 0 || facts.source === 'Body' || converts === true;
}

async function describeResult(
  { facts, type, key, title }: Endpoint,
  components: Components,
): Promise<Content | undefined> {
  if (facts.eventStream) return { 'text/event-stream': { schema: STRING } };
  const schema = facts.responseSchema
    ? await components.describe(facts.responseSchema, 'output', title)
    : RETURNED.get(Reflect.getMetadata('design:returntype', type.prototype as object, key));
  const declared = apiDocOf(facts).produces ?? facts.headers.get('content-type')?.split(';')[0];
  if (declared) return { [declared]: { schema: schema ?? {} } };
  if (!schema) return undefined;
  if (schema === BYTES) return { 'application/octet-stream': { schema } };
  const isText = components.resolve(schema).type === 'string';
  return { [isText ? 'text/plain' : 'application/json']: { schema } };
}
