import type { Definition, Report } from 'beanwire/extension';
import { sharedFacts, type MemberKey, type MethodFacts } from '../declare/facts.js';
import type { Endpoint, Route } from '../plan/endpoint.js';
import { makeEndpoint, type Surroundings } from '../plan/make-endpoints.js';
import { joinPaths } from '../plan/paths.js';
import type { ControllerFacts } from '../plan/read-controller.js';

const ONLY_FOR_GATEWAYS = new Set(['MessageBody', 'ConnectedSocket']);

/** One route for each of a gateway's paths. Its endpoint is the upgrade. */
export function planGateway(
  surroundings: Surroundings,
  definition: Definition,
  controller: ControllerFacts,
  report: Report,
): Route[] {
  const { globals } = surroundings;
  // Global and class guards have had their say at the upgrade. Interceptors are for messages.
  const endpointOf = (key: MemberKey, skipped: object): Endpoint =>
    makeEndpoint(
      { ...surroundings, globals: { ...globals, guards: [], ...skipped } },
      definition,
      { ...controller, guards: [], ...skipped },
      key,
    );
  const hooks = (mark: 'onConnect' | 'onDisconnect'): Endpoint[] =>
    [...controller.methods]
      .filter(([, facts]) => facts[mark])
      .map(([key]) => endpointOf(key, { interceptors: [] }));

  const events = new Map<string, Endpoint>();
  for (const [key, facts] of controller.methods) {
    for (const event of new Set(facts.events)) {
      const [first, endpoint] = [events.get(event), endpointOf(key, {})];
      if (!first) events.set(event, endpoint);
      else {
        report.problem({
          code: 'DUPLICATE_EVENT',
          message: `The event "${event}" has two handlers: ${first.title} and ${endpoint.title}.\nFix: change the event of one, or remove it.`,
        });
      }
    }
  }

  const gateway = { events, onConnect: hooks('onConnect'), onDisconnect: hooks('onDisconnect') };
  // No method takes the upgrade, so the class stands in for a guard's `context.handler`.
  const upgrade = { ...controller, methods: new Map([['constructor', sharedFacts()]]) };
  const endpoint = {
    ...makeEndpoint(surroundings, definition, upgrade, 'constructor'),
    title: controller.type.name,
    interceptors: [],
  };
  return controller.gatewayPaths!.map((path) => ({
    method: 'WS',
    path: joinPaths(path),
    endpoint,
    gateway,
  }));
}

/** Finds the decorators that would silently do nothing on their side of HTTP and WebSocket. */
export function* gatewayFaults({
  methods,
  paths,
  gatewayPaths,
}: ControllerFacts): Iterable<string> {
  for (const [key, facts] of methods) {
    const name = String(key);
    if (isForSockets(facts) && !gatewayPaths)
      yield `${name} serves sockets, but its class is not a gateway.\nFix: mark the class @WebSocketGateway(path), and list it in controllers.`;
    if (facts.routes && gatewayPaths && !paths)
      yield `${name} is a route, but its class is a gateway.\nFix: move it to a @Controller().`;
    for (const parameter of facts.parameters ?? []) {
      if (!parameter) continue;
      const { source, piped, answers } = parameter;
      if (ONLY_FOR_GATEWAYS.has(source)) {
        if (facts.routes)
          yield `@${source} on ${name} is for gateways.\nFix: in a route, use @Body or @Req.`;
        else if (source === 'MessageBody' && !facts.events && isForSockets(facts))
          yield `@MessageBody on ${name} has no message to read.\nFix: in a hook, use @Query, @Param or @Headers.`;
      } else if (isForSockets(facts) && (piped === 'body' || answers)) {
        yield `@${source} on ${name} is for routes.\nFix: in a gateway, use @MessageBody or @ConnectedSocket.`;
      }
    }
  }
}

function isForSockets({ events, onConnect, onDisconnect }: MethodFacts): boolean {
  return Boolean(events ?? onConnect ?? onDisconnect);
}
