import { resolve, type JsonSchema } from '../model.js';

const FORMATS = new Map([
  ['date-time', '2030-01-01T00:00:00Z'],
  ['date', '2030-01-01'],
  ['email', 'name@example.com'],
  ['uri', 'https://example.com/'],
  ['uuid', '00000000-0000-4000-8000-000000000000'],
]);

/** Schemas that refer to each other would otherwise make an endless example. */
const DEEPEST = 4;

/** A value in the shape of `schema`, for a reader to edit. */
export function exampleOf(
  given: JsonSchema,
  components: Record<string, JsonSchema>,
  within: JsonSchema[] = [],
): unknown {
  const schema = resolve(given, components);
  if (within.includes(schema) || within.length > DEEPEST) return undefined;
  const of = (part: JsonSchema): unknown => exampleOf(part, components, [...within, schema]);
  const stated = schema.examples?.[0] ?? schema['default'] ?? schema['const'] ?? schema.enum?.[0];
  if (stated !== undefined) return stated;
  const choice = (schema.anyOf ?? schema.oneOf)?.[0];
  if (choice) return of(choice);
  if (schema.allOf) return Object.assign({}, ...schema.allOf.map(of));
  switch ([schema.type].flat()[0]) {
    case 'object':
      return Object.fromEntries(
        Object.entries(schema.properties ?? {}).map(([name, part]) => [name, of(part)]),
      );
    case 'array':
      return (schema.prefixItems ?? [schema.items ?? {}])
        .map(of)
        .filter((one) => one !== undefined);
    case 'string':
      return FORMATS.get(schema.format ?? '') ?? 'text';
    case 'integer':
    case 'number':
      return Math.min(
        Math.max(Number(schema['minimum'] ?? 1), 1),
        Number(schema['maximum'] ?? Infinity),
      );
    case 'boolean':
      return true;
    default:
      return undefined;
  }
}
