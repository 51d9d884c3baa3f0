import { applyDecorators, type Decorator, type InjectableOptions } from 'beanwire';
import { roleDecorator } from 'beanwire/extension';
import { httpDecorator } from '../declare/http-decorator.js';
import {
  plainDecorator,
  recordDecorator,
  type ParameterDecoratorFactory,
} from '../declare/parameter-decorators.js';
import { pathFault, type Paths } from '../declare/route-decorators.js';
import type { ExecutionContext } from '../pipeline/contracts.js';

/** Marks a class that serves WebSocket connections at `path`. List it in a module's `controllers`. */
export function WebSocketGateway(path: Paths = '', options: InjectableOptions = {}): Decorator {
  return applyDecorators(
    roleDecorator('WebSocketGateway', 'controller', options),
    httpDecorator('WebSocketGateway', {
      onClass: (facts) => (facts.gatewayPaths = [path].flat()),
      fault: pathFault(path),
    }),
  );
}

/** Handles the frames `{ event, data }` of this event. A result is sent back under the same event. */
export function SubscribeMessage(event: string): Decorator {
  return httpDecorator('SubscribeMessage', {
    onMethod: (facts) => (facts.events ??= []).unshift(event),
    fault:
      typeof event !== 'string' || event === ''
        ? 'needs the name of an event'
        : event === 'error' && 'cannot take the event "error", under which failures are sent',
  });
}

/** Runs for each new connection, before its first message. If it throws, the connection closes. */
export function OnConnect(): Decorator {
  return httpDecorator('OnConnect', { onMethod: (facts) => (facts.onConnect = true) });
}

/** Runs once a connection has closed, after its last handler and before its beans are destroyed. */
export function OnDisconnect(): Decorator {
  return httpDecorator('OnDisconnect', { onMethod: (facts) => (facts.onDisconnect = true) });
}

/** The message's `data`, or one of its fields. */
export const MessageBody: ParameterDecoratorFactory = recordDecorator({
  source: 'MessageBody',
  piped: 'body',
  makeReader: () => (context: ExecutionContext) => context.message?.data,
});

/** The connection's `GatewaySocket`: the same object in each of its handlers and hooks. */
export function ConnectedSocket(): Decorator {
  return plainDecorator('ConnectedSocket', (context: ExecutionContext) => context.socket);
}
