// What users implement to take part in a route.
import type { Class } from 'beanwire/extension';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { GatewayMessage, GatewaySocket } from '../websocket/gateway-socket.js';

/** One request on its way through one route. */
export interface ExecutionContext {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  /** The controller's class. */
  readonly controller: Class;
  /** The controller's method. */
  readonly handler: (...args: never[]) => unknown;
  /** In a gateway's handler or hook, the connection. `request` is then the one that opened it. */
  readonly socket?: GatewaySocket;
  /** In a gateway's handler, the frame that it was called for. */
  readonly message?: GatewayMessage;
  /** The value of `@SetMetadata(key, value)` on the method, else on its class. */
  getMetadata<T = unknown>(key: unknown): T | undefined;
}

/** A guard. */
export interface CanActivate {
  /** `false` refuses the request with 403. Throw an `HttpException` for another answer. */
  canActivate(context: ExecutionContext): boolean | PromiseLike<boolean>;
}

/** Runs the rest of the route, and gives the handler's result. */
export type Next = () => Promise<unknown>;

/** Stands around a handler. */
export interface Interceptor {
  /** What it returns, or resolves to, is the route's result. */
  intercept(context: ExecutionContext, next: Next): unknown;
}

/** What a pipe knows of the parameter that it is working for. */
export interface ArgumentMetadata {
  readonly type: 'body' | 'query' | 'param' | 'custom';
  /** The name given to the parameter's decorator: `'id'` in `@Param('id')`. */
  readonly data?: string;
  /** The parameter's annotation, if the build kept it. */
  readonly metatype?: Class;
}

/** Checks or converts a parameter's value. */
export interface PipeTransform<In = unknown, Out = unknown> {
  transform(value: In, meta: ArgumentMetadata): Out | PromiseLike<Out>;
}

/** Answers the errors that its `@Catch` names. */
export interface ExceptionFilter<Caught = unknown> {
  /** Sends through `context.reply`, or returns a body. If it does neither, the default answers. */
  catch(error: Caught, context: ExecutionContext): unknown;
}
