// What the HTTP decorators record. `plan/` interprets it.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Decorator } from 'beanwire';
import { checkOptions, type Class, type OptionRule } from 'beanwire/extension';
import type { Context } from '../pipeline/context.js';
import type { Server } from '../server/server.js';

export type MemberKey = string | symbol;

export type Stage = 'guards' | 'interceptors' | 'pipes' | 'filters';

/** Takes a parameter's raw value from a request. */
export type Reader = (context: Context) => unknown;

/** Sends a handler's result. */
export type Responder = (context: Context, result: unknown) => void;

export interface ParameterFacts {
  /** The decorator, without its `@`. */
  readonly source: string;
  readonly name?: string;
  /** Set if the route's shared pipes apply to it, to what they are told it is. */
  readonly piped?: 'body' | 'query' | 'param' | 'custom';
  /** Whether a name and an annotation make it converted. */
  readonly converts?: boolean;
  /** Whether its reader may return a promise. */
  readonly awaits?: boolean;
  /** The handler sends the response itself. */
  readonly answers?: boolean;
  /** What it takes of a multipart form. */
  readonly upload?: 'file' | 'files' | 'stream';
  /** Its own schemas and pipes, in order. */
  readonly steps: readonly unknown[];
  /** Called once, at boot, so that a library is loaded only if a route needs it. */
  makeReader(server: Server): Reader | Promise<Reader>;
}

/** What may stand on a class and on a method alike. */
export interface SharedFacts extends Record<Stage, unknown[]> {
  readonly metadata: Map<unknown, unknown>;
  readonly headers: Map<string, string>;
}

export interface MethodFacts extends SharedFacts {
  routes?: { readonly method: string; readonly path: string }[];
  parameters?: (ParameterFacts | undefined)[];
  status?: number;
  redirect?: { readonly url: string | undefined; readonly status: number };
  responseSchema?: StandardSchemaV1;
  /** Set by `@Sse`. */
  eventStream?: boolean;
  /** Set by `@SubscribeMessage`. */
  events?: string[];
  onConnect?: boolean;
  onDisconnect?: boolean;
}

export interface ClassFacts extends SharedFacts {
  /** Set by `@Controller`. */
  paths?: readonly string[];
  /** Set by `@WebSocketGateway`. */
  gatewayPaths?: readonly string[];
  /** Set by `@Catch`. */
  catches?: readonly unknown[];
  readonly methods: Map<MemberKey, MethodFacts>;
  /** Decorators that were used wrongly, in words. */
  readonly faults: string[];
}

const recorded = new WeakMap<object, ClassFacts>();

/** What was recorded on a class and its superclasses, the farthest first. */
export function factsAlong(type: object): { type: Class; facts: ClassFacts }[] {
  const found = [];
  for (let next: object | null = type; next; next = Reflect.getPrototypeOf(next)) {
    const facts = recorded.get(next);
    if (facts) found.unshift({ type: next as Class, facts });
  }
  return found;
}

export function sharedFacts(): SharedFacts {
  const stages = { guards: [], interceptors: [], pipes: [], filters: [] };
  return { ...stages, metadata: new Map(), headers: new Map() };
}

/** What a decorator records in each place where it may stand. */
export interface Recorders {
  onClass?: (facts: ClassFacts) => void;
  onMethod?: (facts: MethodFacts) => void;
  onParameter?: (facts: MethodFacts, index: number) => void;
  /** Why its arguments are wrong, if they are. */
  fault?: string | false;
}

/** The `fault` of a decorator that takes an object of options. */
export function optionsFault(options: unknown, rules: Record<string, OptionRule>): string | false {
  try {
    checkOptions('the decorator', options, rules);
    return false;
  } catch (error) {
    return `has bad options: ${(error as Error).message.replace(/\.$/, '')}`;
  }
}

/** Makes a decorator. A misuse is recorded too, so that boot reports it with everything else. */
export function httpDecorator(name: string, recorders: Recorders): Decorator {
  const { onClass, onMethod, onParameter } = recorders;
  const record: Decorator = (target, key, detail) => {
    const type = typeof target === 'function' ? target : target.constructor;
    let facts = recorded.get(type);
    if (!facts) recorded.set(type, (facts = { ...sharedFacts(), methods: new Map(), faults: [] }));
    const refuse = (fault: string): void => {
      facts.faults.push(`@${name}${key === undefined ? '' : ` on ${String(key)}`} ${fault}.`);
    };
    if (recorders.fault) return refuse(recorders.fault);
    if (key === undefined && detail === undefined && onClass) return onClass(facts);
    if (key !== undefined && type !== target) {
      const method = facts.methods.get(key) ?? sharedFacts();
      facts.methods.set(key, method);
      if (typeof detail === 'number' && onParameter) return onParameter(method, detail);
      if (typeof detail === 'object' && detail?.value && onMethod) return onMethod(method);
    }
    const places = [
      onClass && 'a class',
      onMethod && 'a method',
      onParameter && "a method's parameter",
    ];
    refuse(`is misplaced: it belongs on ${places.filter(Boolean).join(' or ')}`);
  };
  // Whatever a decorator returns replaces its class or method, so a recorder's result stops here.
  return (target, key, detail) => {
    record(target, key, detail);
  };
}
