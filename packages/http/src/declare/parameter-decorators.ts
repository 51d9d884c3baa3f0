import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Decorator } from 'beanwire';
import type { ExecutionContext, PipeTransform } from '../pipeline/contracts.js';
import { isSchema } from '../pipeline/validate.js';
import { withoutProto } from '../prototype-keys.js';
import type { ParameterFacts, Reader } from './facts.js';
import { httpDecorator } from './http-decorator.js';
import { CYCLE_HINT, fitsStage, type ClassOrInstance } from './pipeline-decorators.js';

/** A Standard Schema or a pipe, for a parameter's value to pass through. */
export type ParameterStep = StandardSchemaV1 | ClassOrInstance<PipeTransform<never>>;

/** Takes a name, for one member of the whole, then any schemas and pipes. */
export type ParameterDecoratorFactory<Data = string> = (
  first?: Data | ParameterStep,
  ...steps: ParameterStep[]
) => Decorator;

export function parameterDecorator(facts: ParameterFacts): Decorator {
  return httpDecorator(facts.source, {
    onParameter: (method, index) => ((method.parameters ??= [])[index] = facts),
    fault: !facts.steps.every(isStep) && `takes a name, then schemas and pipes${CYCLE_HINT}`,
  });
}

function isStep(step: unknown): boolean {
  return isSchema(step) || fitsStage('pipes', step);
}

/** Makes a decorator that gives a whole record, such as the query, or one member of it. */
export function recordDecorator(
  facts: Pick<ParameterFacts, 'source' | 'piped' | 'makeReader'>,
  normalise = (name: string): string => name,
): ParameterDecoratorFactory {
  return (...args) => {
    const [first, ...rest] = args;
    if (typeof first !== 'string') {
      // `@Body(undefined)` is refused: it is a schema that an import cycle has not defined yet.
      return parameterDecorator({
        ...facts,
        steps: first === undefined && rest.length > 0 ? rest : args,
      });
    }
    const name = normalise(first);
    const makeReader: ParameterFacts['makeReader'] = async (server) => {
      const read = await facts.makeReader(server);
      return (context) => memberOf(read(context), name);
    };
    return parameterDecorator({ ...facts, name, steps: rest, converts: true, makeReader });
  };
}

/** Own members only, so that `constructor` is as absent as any other name. */
function memberOf(record: unknown, name: string): unknown {
  const isRecord = typeof record === 'object' && record !== null;
  return isRecord && Object.hasOwn(record, name)
    ? (record as Record<string, unknown>)[name]
    : undefined;
}

/** The path's parameters, or one of them. */
export const Param: ParameterDecoratorFactory = recordDecorator({
  source: 'Param',
  piped: 'param',
  makeReader: () => (context) => context.request.params,
});

/** The query, or one of its values. A repeated key gives an array. */
export const Query: ParameterDecoratorFactory = recordDecorator({
  source: 'Query',
  piped: 'query',
  makeReader: () => (context) => withoutProto(context.request.query),
});

/** The parsed body, or one of its fields. */
export const Body: ParameterDecoratorFactory = recordDecorator({
  source: 'Body',
  piped: 'body',
  makeReader: () => (context) => context.request.body,
});

/** The request's headers, or one of them, named in any letter case. */
export const Headers: ParameterDecoratorFactory = recordDecorator(
  { source: 'Headers', makeReader: () => (context) => context.request.headers },
  (name) => name.toLowerCase(),
);

/** The request's cookies, or one of them. */
export const Cookies: ParameterDecoratorFactory = recordDecorator({
  source: 'Cookies',
  async makeReader() {
    const { parse } = await import('cookie');
    return (context) => withoutProto(parse(context.request.headers.cookie ?? ''));
  },
});

/** The client's address. Behind a proxy, set Fastify's `trustProxy`. */
export function Ip(): Decorator {
  return plainDecorator('Ip', (context) => context.request.ip);
}

/** The Fastify request. */
export function Req(): Decorator {
  return plainDecorator('Req', (context) => context.request);
}

/** The Fastify reply, which the handler must then send. With `passthrough`, its result is still sent. */
export function Res(options?: { passthrough?: boolean }): Decorator {
  return plainDecorator('Res', (context) => context.reply, !options?.passthrough);
}

export function plainDecorator(source: string, read: Reader, answers?: boolean): Decorator {
  return parameterDecorator({ source, steps: [], answers, makeReader: () => read });
}

/** Makes a parameter decorator. `factory` gets the decorator's argument, and may be async. */
export function createParamDecorator<Data = unknown>(
  factory: (data: Data, context: ExecutionContext) => unknown,
): ParameterDecoratorFactory<Data> {
  return (first, ...rest) => {
    const hasData = !isSchema(first) && !isPipe(first);
    const data = (hasData ? first : undefined) as Data;
    return parameterDecorator({
      source: 'custom',
      name: typeof data === 'string' ? data : undefined,
      piped: 'custom',
      awaits: true,
      steps: hasData ? rest : [first, ...rest],
      makeReader: () => (context) => factory(data, context),
    });
  };
}

function isPipe(value: unknown): boolean {
  return fitsStage('pipes', typeof value === 'function' ? value.prototype : value);
}
