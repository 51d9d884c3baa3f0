import type { MemberKey } from '../declare/facts.js';
import type { FieldError } from '../errors/http-exception.js';
import { collectErrors, InvalidInput } from '../errors/invalid-input.js';
import type { Endpoint } from '../plan/endpoint.js';
import type { Server } from '../server/server.js';
import { callOn, mustAwait } from './call-on.js';
import type { Context } from './context.js';
import { compileDirectCall } from './direct-call.js';
import { andThen, chain, isThenable, type Run } from './maybe-async.js';
import { compileParameter, type Argument } from './parameter.js';
import { trimmed } from './validate.js';

type Controller = Record<MemberKey, (...args: unknown[]) => unknown>;

const UNDECORATED: Argument = { read: () => undefined, awaits: false };

/** The innermost part of a route: it reads the arguments, and calls the controller's method. */
export async function compileHandler(server: Server, endpoint: Endpoint): Promise<Run> {
  const { key, facts, title } = endpoint;
  const parameters = await Promise.all(
    endpoint.parameters.map(async (one) => (one ? compileParameter(server, one) : UNDECORATED)),
  );
  const call = callOn<Controller, unknown[]>(
    server.runtime,
    endpoint.controller,
    (controller, _, args) => controller[key]!(...args),
  );

  /** Goes on after a bad argument, so that one answer names every failing field. */
  const readOn = (context: Context, args: unknown[], errors: FieldError[] | undefined): unknown => {
    while (args.length < parameters.length) {
      const { read, awaits } = parameters[args.length]!;
      try {
        const value = read(context);
        if (awaits && isThenable(value)) {
          return Promise.resolve(value).then(
            (settled) => readOn(context, [...args, settled], errors),
            (error: unknown) => readOn(context, [...args, undefined], collectErrors(errors, error)),
          );
        }
        args.push(value);
      } catch (error) {
        errors = collectErrors(errors, error);
        args.push(undefined);
      }
    }
    if (errors) throw new InvalidInput(errors);
    return call(context, args);
  };

  const run: Run =
    compileShortCall(server, endpoint, parameters) ?? ((context) => readOn(context, [], undefined));
  const schema = facts.responseSchema;
  if (!schema || facts.eventStream) return run; // A stream trims each event's data.
  const trim = (result: unknown): unknown =>
    andThen(schema['~standard'].validate(result), (checked) => trimmed(title, checked));
  return (context) => andThen(run(context), trim);
}

/** Spares most handlers the list of arguments and the spread call, which V8 cannot inline. */
function compileShortCall(
  { runtime }: Server,
  { controller, key }: Endpoint,
  parameters: readonly Argument[],
): Run | undefined {
  if (!mustAwait(controller) && !parameters.some(({ awaits }) => awaits)) {
    const reads = parameters.map(({ read }) => read);
    const findController = callOn(runtime, controller, (one) => one);
    return compileDirectCall(reads, findController, key);
  }
  // With one argument, there are no errors to gather.
  const [only, ...others] = parameters;
  if (!only?.awaits || others.length > 0) return undefined;
  const call = callOn<Controller, unknown>(runtime, controller, (one, _, arg) => one[key]!(arg));
  return chain(only.read, call);
}
