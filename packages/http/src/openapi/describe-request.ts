import type { Components } from './components.js';
import { membersOf, type Input } from './describe-input.js';
import type { JsonSchema, Operation, ParameterObject } from './model.js';
import type { Template } from './path-templates.js';

const PLACES = { Query: 'query', Headers: 'header', Cookies: 'cookie' };

const FILE: JsonSchema = { type: 'string', format: 'binary' };

export function describeParameters(
  inputs: readonly Input[],
  { variables }: Template,
  components: Components,
): ParameterObject[] {
  const from = (source: string): Map<string, Input> =>
    new Map(
      inputs
        .filter((input) => input.source === source)
        .flatMap((input) => membersOf(input, components))
        .map((member) => [member.name, member]),
    );
  const inPath = variables.map(({ key, name, pattern }) => {
    const schema = orText(from('Param').get(key)?.schema);
    const patterned = pattern && schema.type === 'string' ? { pattern, ...schema } : schema;
    return { name, in: 'path', required: true, schema: patterned };
  });
  const elsewhere = Object.entries(PLACES).flatMap(([source, place]) =>
    Array.from(from(source), ([name, { required, schema }]) => ({
      name,
      in: place,
      required,
      schema: orText(schema),
    })),
  );
  return [...inPath, ...elsewhere].map((one) => ({ ...one, description: one.schema.description }));
}

function orText(schema: JsonSchema = {}): JsonSchema {
  return Object.keys(schema).length > 0 ? schema : { type: 'string' };
}

export function describeBody(inputs: readonly Input[]): Operation['requestBody'] {
  const files = inputs.filter(({ source }) => source.startsWith('Uploaded')).map(asFileField);
  const parts = [...inputs.filter(({ source }) => source === 'Body'), ...files];
  if (parts.length === 0) return undefined;
  const wholes = parts.filter(({ name }) => name === undefined).map(({ schema }) => schema);
  const fields = parts.filter(({ name }) => name !== undefined);
  const schema = fields.length > 0 ? withFields(wholes, fields) : allOf(wholes);
  const textual = schema.type === 'string' ? 'text/plain' : 'application/json';
  return {
    required: parts.some(({ required }) => required),
    content: { [files.length > 0 ? 'multipart/form-data' : textual]: { schema } },
  };
}

function asFileField(input: Input): Input {
  return input.source === 'UploadedFiles'
    ? { ...input, name: input.name ?? 'files', schema: { type: 'array', items: FILE } }
    : { ...input, name: input.name ?? 'file', schema: FILE };
}

/** Into the body's own object if it has one, which every tool can show as a form. */
function withFields(wholes: JsonSchema[], fields: Input[]): JsonSchema {
  const base = wholes.find(({ properties }) => properties);
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name!, schema]));
  const required = fields.filter((field) => field.required).map(({ name }) => name!);
  const merged = {
    ...base,
    type: 'object',
    properties: { ...properties, ...base?.properties },
    required: [...new Set([...(base?.required ?? []), ...required])],
  };
  return allOf([...wholes.filter((whole) => whole !== base), merged]);
}

function allOf(schemas: JsonSchema[]): JsonSchema {
  const telling = schemas.filter((schema) => Object.keys(schema).length > 0);
  return telling.length > 1 ? { allOf: telling } : (telling[0] ?? {});
}
