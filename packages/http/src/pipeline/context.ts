import type { Class, OpenScope } from 'beanwire/extension';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Endpoint } from '../plan/endpoint.js';
import type { ExecutionContext } from './contracts.js';
import { watchReply } from './watch-reply.js';

/** One request at one endpoint. */
export class Context implements ExecutionContext {
  constructor(
    readonly endpoint: Endpoint,
    readonly request: FastifyRequest,
    /** For our own use. Users get `reply`. */
    readonly rawReply: FastifyReply,
    /** `undefined` in an app that needs no scopes. */
    readonly scope: OpenScope | undefined,
  ) {}

  get reply(): FastifyReply {
    return watchReply(this.rawReply);
  }

  get controller(): Class {
    return this.endpoint.type;
  }

  get handler(): ExecutionContext['handler'] {
    return this.endpoint.type.prototype[this.endpoint.key] as ExecutionContext['handler'];
  }

  getMetadata<T>(key: unknown): T | undefined {
    return this.endpoint.facts.metadata.get(key) as T | undefined;
  }
}
