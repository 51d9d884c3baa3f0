import type { StandardSchemaV1 } from '@standard-schema/spec';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { CONVERSIONS } from '../pipeline/conversions.js';
import { DefaultValuePipe, ParsePipe } from '../pipeline/parse-pipes.js';
import { isSchema } from '../pipeline/validate.js';
import type { Parameter } from '../plan/endpoint.js';
import type { Components } from './components.js';
import type { JsonSchema } from './model.js';

/** What one parameter of a handler asks of the client. */
export interface Input {
  /** Its decorator. */
  readonly source: string;
  readonly name: string | undefined;
  readonly schema: JsonSchema;
  readonly required: boolean;
}

/** The client must satisfy the first schema or parsing pipe. With neither, the annotation speaks. */
export async function describeInput(
  { facts: { source, name, steps }, annotation }: Parameter,
  components: Components,
  owner: string,
): Promise<Input> {
  const annotated = CONVERSIONS.get(annotation)?.jsonSchema ?? {};
  const fallback = steps.find((step) => step instanceof DefaultValuePipe);
  const input = (schema: JsonSchema, required: boolean): Input => ({
    source,
    name,
    schema: fallback ? { ...schema, default: asJson(fallback.defaultValue) } : schema,
    required: required && !fallback,
  });
  for (const step of steps) {
    if (isSchema(step)) {
      const schema = await components.describe(step, 'input', owner);
      return input(Object.keys(schema).length > 0 ? schema : annotated, await isRequired(step));
    }
    const pipe = isOurPipeClass(step) ? new step() : step;
    if (pipe instanceof ParsePipe)
      return input(pipe['conversion'].jsonSchema, !pipe['options'].optional);
  }
  // The annotation describes what an unknown pipe makes, not what is sent.
  return input(steps.every((step) => step === fallback) ? annotated : {}, false);
}

/** A user's subclass may need beans to be built. */
function isOurPipeClass(step: unknown): step is new () => unknown {
  return (
    typeof step === 'function' && Reflect.getPrototypeOf(step) === ParsePipe && step.length === 0
  );
}

/** JSON Schema cannot say that a whole value may be absent, so the schema itself is asked. */
async function isRequired(schema: StandardSchemaV1): Promise<boolean> {
  try {
    // A check that goes on to wait for something has let the absent value in.
    const result = await Promise.race([schema['~standard'].validate(undefined), nextTurn()]);
    return result?.issues !== undefined;
  } catch {
    return true;
  }
}

function asJson(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value));
  } catch {
    return undefined;
  }
}

/** A named input as it is; for a whole record, such as the query, each member of its schema. */
export function membersOf(input: Input, components: Components): (Input & { name: string })[] {
  if (input.name !== undefined) return [{ ...input, name: input.name }];
  const {
    properties = {},
    required = [],
    allOf = [],
    anyOf = [],
    oneOf = [],
  } = components.resolve(input.schema);
  const inline = (parts: JsonSchema[]) =>
    parts
      .filter((part) => !part.$ref)
      .flatMap((schema) => membersOf({ ...input, schema }, components));
  return [
    ...Object.entries(properties).map(([name, schema]) => ({
      ...input,
      name,
      schema,
      required: required.includes(name),
    })),
    ...inline(allOf),
    ...inline([...anyOf, ...oneOf]).map((member) => ({ ...member, required: false })),
  ];
}
