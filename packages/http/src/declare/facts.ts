// What the HTTP decorators record. `plan/` interprets it.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Class } from 'beanwire/extension';
import type { Context } from '../pipeline/context.js';
import type { Server } from '../server/server.js';

export type MemberKey = string | symbol;

export type Stage = 'guards' | 'interceptors' | 'pipes' | 'filters';

/** Takes a parameter's raw value from a request. */
export type Reader = (context: Context) => unknown;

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

export function recordOn(type: object): ClassFacts {
  let facts = recorded.get(type);
  if (!facts) recorded.set(type, (facts = { ...sharedFacts(), methods: new Map(), faults: [] }));
  return facts;
}

export function sharedFacts(): SharedFacts {
  const stages = { guards: [], interceptors: [], pipes: [], filters: [] };
  return { ...stages, metadata: new Map(), headers: new Map() };
}
