// The parts of OpenAPI 3.1 that we write.
import type { OpenApiOptions, Security } from './options.js';

export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  items?: JsonSchema;
  prefixItems?: JsonSchema[];
  allOf?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  enum?: unknown[];
  examples?: unknown[];
  [keyword: string]: unknown;
}

/** Schemas by media type. */
export type Content = Record<string, { schema: JsonSchema }>;

export interface ParameterObject {
  name: string;
  in: string;
  required: boolean;
  description?: string;
  schema: JsonSchema;
}

export interface ResponseObject {
  description: string;
  headers?: Record<string, { schema: JsonSchema }>;
  content?: Content;
}

export interface Operation {
  operationId: string;
  tags: readonly string[];
  summary?: string;
  description?: string;
  deprecated?: boolean;
  security?: Security;
  parameters?: ParameterObject[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, ResponseObject>;
}

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description?: string };
  servers?: OpenApiOptions['servers'];
  security?: Security;
  paths: Record<string, Record<string, Operation>>;
  components: {
    schemas: Record<string, JsonSchema>;
    securitySchemes?: OpenApiOptions['securitySchemes'];
  };
}

export const COMPONENT = '#/components/schemas/';

/** Follows references to the schema itself. */
export function resolve(schema: JsonSchema, components: Record<string, JsonSchema>): JsonSchema {
  const seen = new Set<JsonSchema>();
  while (schema.$ref && !seen.has(schema)) {
    seen.add(schema);
    schema = components[schema.$ref.slice(COMPONENT.length)] ?? {};
  }
  return schema;
}
