// What planning makes of controllers.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Bean, Class } from 'beanwire/extension';
import type { MemberKey, MethodFacts, ParameterFacts } from '../declare/facts.js';

/** A controller, guard, interceptor, pipe or filter: a bean, or an object that was given ready. */
export type Participant =
  | { readonly bean: Bean; readonly instance?: undefined }
  | { readonly bean?: undefined; readonly instance: object };

export type Step = Participant | { readonly schema: StandardSchemaV1 };

export interface Parameter {
  readonly facts: ParameterFacts;
  readonly annotation: Class | undefined;
  /** The global, class and method pipes that apply to it. */
  readonly sharedPipes: readonly Participant[];
  readonly steps: readonly Step[];
}

/** One method of a controller, with all that stands around it. */
export interface Endpoint {
  /** `OrdersController.create`. */
  readonly title: string;
  readonly type: Class;
  readonly key: MemberKey;
  readonly controller: Participant;
  /** With what it inherits, and with its class's metadata and headers. */
  readonly facts: MethodFacts;
  /** Global ones, then the class's, then the method's. */
  readonly guards: readonly Participant[];
  readonly interceptors: readonly Participant[];
  /** Undecorated parameters are holes. */
  readonly parameters: readonly (Parameter | undefined)[];
  /** The method's, then the class's, then global ones. */
  readonly filters: readonly (readonly Participant[])[];
}

/** One way to reach an endpoint. */
export interface Route {
  readonly method: string;
  /** Within its container: a mount's path and the prefix go before it. */
  readonly path: string;
  readonly endpoint: Endpoint;
  /** Set if the method is `WS`. The endpoint is then the upgrade. */
  readonly gateway?: Gateway;
}

/** What serves the connections of one WebSocket route. */
export interface Gateway<Handler = Endpoint> {
  readonly events: ReadonlyMap<string, Handler>;
  readonly onConnect: readonly Handler[];
  readonly onDisconnect: readonly Handler[];
}

/** A route's own endpoint, then those of its gateway. */
export function endpointsOf({ endpoint, gateway }: Route): Endpoint[] {
  if (!gateway) return [endpoint];
  return [endpoint, ...gateway.onConnect, ...gateway.events.values(), ...gateway.onDisconnect];
}

export function beansOf(participants: readonly Step[]): Bean[] {
  return participants.flatMap((one) => ('bean' in one && one.bean ? [one.bean] : []));
}

/** The beans that run once the guards have passed, filters aside. */
export function handlingBeans(endpoint: Endpoint): Bean[] {
  return beansOf([...endpoint.interceptors, ...pipesOf(endpoint), endpoint.controller]);
}

/** The pipes and schemas of all of its parameters. */
export function pipesOf({ parameters }: Endpoint): Step[] {
  return parameters.flatMap((one) => (one ? [...one.sharedPipes, ...one.steps] : []));
}

/** Every bean that an endpoint calls itself. */
export function endpointBeans(endpoint: Endpoint): Bean[] {
  return [...beansOf([...endpoint.guards, ...endpoint.filters.flat()]), ...handlingBeans(endpoint)];
}

export function takesUploads({ parameters }: Endpoint): boolean {
  return parameters.some((parameter) => parameter?.facts.upload);
}

export function nameOf({ bean, instance }: Participant): string {
  return bean ? bean.definition.title : (instance.constructor?.name ?? 'Object');
}

/** Whether the handler sends the response, through `@Res()`. */
export function answersItself({ parameters }: Endpoint): boolean {
  return parameters.some((parameter) => parameter?.facts.answers);
}

/** The status of a successful answer that is no redirect. */
export function successStatus({ method, endpoint }: Route): number {
  return endpoint.facts.status ?? (method === 'POST' ? 201 : 200);
}
