import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { ConversionConfig } from '@valibot/to-json-schema';
import type { JsonSchema } from './model.js';

/** What a schema accepts, or what it makes of that. */
export type Side = 'input' | 'output';

const target = 'draft-2020-12';

/** A date becomes its JSON form; any other part that JSON Schema cannot say allows anything. */
export async function toJsonSchema(schema: StandardSchemaV1, side: Side): Promise<JsonSchema> {
  const { vendor, jsonSchema } = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>;
  const libraryOptions = LENIENCE.get(vendor)?.(side) as Record<string, unknown> | undefined;
  if (jsonSchema) return jsonSchema[side]({ target, libraryOptions });
  if (vendor !== 'valibot') throw new Error(`this ${vendor} schema has no ~standard.jsonSchema`);
  const converter = await loadValibotConverter();
  const config: ConversionConfig = { ...libraryOptions, target, typeMode: side };
  return converter.toJsonSchema(schema as never, config) as JsonSchema;
}

async function loadValibotConverter(): Promise<typeof import('@valibot/to-json-schema')> {
  try {
    return await import('@valibot/to-json-schema');
  } catch (cause) {
    throw new Error('valibot needs the package @valibot/to-json-schema for that', { cause });
  }
}

const DATE: JsonSchema = { type: 'string', format: 'date-time' };

interface ZodNode {
  zodSchema: { _zod: { def: { type: string } } };
  jsonSchema: JsonSchema;
}

const forZod = (): object => ({
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: ZodNode): void {
    if (zodSchema._zod.def.type === 'date') Object.assign(jsonSchema, DATE);
  },
});

const KEEPS_TYPE = /^(?:trim|normalize|brand|flavor|readonly|sort_|filter_|to_\w+_(?:case|value))/;

const forValibot = (side: Side): ConversionConfig =>
  ({
    errorMode: 'ignore',
    overrideSchema: ({ valibotSchema }) =>
      valibotSchema.type === 'date' ? { ...DATE } : undefined,
    // Left alone, the converter would describe a transformed value by what it was before.
    overrideAction: ({ valibotAction: { kind, type } }) =>
      side === 'output' && kind === 'transformation' && !KEEPS_TYPE.test(type) ? {} : undefined,
  }) as ConversionConfig;

/** By default, both libraries give up a whole schema for one part that they cannot convert. */
const LENIENCE = new Map<string | undefined, (side: Side) => object>([
  ['zod', forZod],
  ['valibot', forValibot],
]);
