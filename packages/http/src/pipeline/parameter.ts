import type { StandardSchemaV1 } from '@standard-schema/spec';
import { InvalidInput } from '../errors/invalid-input.js';
import type { Parameter, Participant } from '../plan/endpoint.js';
import type { Server } from '../server/server.js';
import { callOn } from './call-on.js';
import type { Context } from './context.js';
import type { ArgumentMetadata, PipeTransform } from './contracts.js';
import { BOOLEAN, CONVERSIONS, LIST, NUMBER, STRING, type Conversion } from './conversions.js';
import { andThen, chain, isThenable, type Run, type Transform } from './maybe-async.js';
import { retryAsLists, valueOf } from './validate.js';

type Result = StandardSchemaV1.Result<unknown>;

/** Gives one argument of a handler. */
export interface Argument {
  readonly read: Run;
  /** Whether a thenable from `read` is a promise of the argument. A Fastify reply is a thenable. */
  readonly awaits: boolean;
}

/** Chains a parameter's reader, its conversion, the shared pipes, then its own schemas and pipes. */
export async function compileParameter(server: Server, parameter: Parameter): Promise<Argument> {
  const { facts, annotation, sharedPipes, steps } = parameter;
  const { name } = facts;
  const meta: ArgumentMetadata = {
    type: facts.piped ?? 'custom',
    data: name,
    metatype: annotation,
  };
  const pipe = (participant: Participant): Transform =>
    callOn<PipeTransform, unknown>(server.runtime, participant, (one, _, value) =>
      one.transform(value, meta),
    );
  const conversion = facts.converts ? CONVERSIONS.get(annotation) : undefined;
  const transforms = [
    ...sharedPipes.map(pipe),
    ...steps.map((step) =>
      'schema' in step ? validator(step.schema, parameter, conversion) : pipe(step),
    ),
  ];

  // Where a parameter has pipes of its own, its annotation describes what they make.
  if (conversion && !steps.some((step) => 'schema' in step)) {
    const convert = converter(conversion, name!);
    const first = steps.length === 0 || (conversion === STRING && facts.source === 'Query');
    if (first) transforms.unshift(convert);
    else
      transforms.push((context, value) =>
        typeof value === 'string' ? convert(context, value) : value,
      );
  }

  const read = transforms.reduce<Run>(chain, await facts.makeReader(server));
  return { read, awaits: facts.awaits === true || sharedPipes.length + steps.length > 0 };
}

function converter(conversion: Conversion, path: string): Transform {
  return (_, value) => {
    if (value === undefined) return value;
    const converted = conversion.read(value);
    if (converted !== undefined) return converted;
    throw new InvalidInput([{ path, message: `must be ${conversion.expected}` }]);
  };
}

/** A schema sees the value as it was sent. Text that it refuses gets a second reading. */
function validator(
  schema: StandardSchemaV1,
  { facts: { name, source } }: Parameter,
  conversion: Conversion | undefined,
): Transform {
  const standard = schema['~standard'];
  const retry = (
    context: Context,
    value: unknown,
    first: StandardSchemaV1.FailureResult,
  ): unknown => {
    if (source === 'MessageBody' || (source === 'Body' && !isForm(context))) return first;
    if (name === undefined) return retryAsLists(schema, value, first.issues);
    if (typeof value !== 'string') return first;
    if (!conversion) return guess(schema, value, first);
    const converted = conversion.read(value);
    return converted === undefined || converted === value ? first : standard.validate(converted);
  };
  const finish = (context: Context, value: unknown, result: Result): unknown =>
    result.issues
      ? andThen(retry(context, value, result), (last) => valueOf(last as Result, name))
      : result.value;
  return (context, value) => {
    const result = standard.validate(value);
    return isThenable(result)
      ? Promise.resolve(result).then((settled) => finish(context, value, settled))
      : finish(context, value, result);
  };
}

/** With the annotation erased, the first reading of `text` that the schema accepts. */
function guess(schema: StandardSchemaV1, text: string, refusal: Result): unknown {
  const readings = [NUMBER, BOOLEAN, LIST].map((one) => one.read(text));
  const tryFrom = (index: number): unknown => {
    if (index === readings.length) return refusal;
    if (readings[index] === undefined) return tryFrom(index + 1);
    return andThen(schema['~standard'].validate(readings[index]), (result) =>
      result.issues ? tryFrom(index + 1) : result,
    );
  };
  return tryFrom(0);
}

function isForm({ request }: Context): boolean {
  return /^(?:application\/x-www-form-urlencoded|multipart\/)/i.test(
    request.headers['content-type'] ?? '',
  );
}
