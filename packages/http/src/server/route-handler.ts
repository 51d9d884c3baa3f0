import type { FastifyReply, FastifyRequest } from 'fastify';
import { adoptRefusal, problemOf } from '../errors/problem-document.js';
import { Context } from '../pipeline/context.js';
import { compileFilters, type Filtering } from '../pipeline/filters.js';
import { isThenable, type Run } from '../pipeline/maybe-async.js';
import { compileResponder, sendResult, type Responder } from '../pipeline/respond.js';
import { forgetAnswer, isAnswered } from '../pipeline/watch-reply.js';
import type { Endpoint } from '../plan/endpoint.js';
import { compileEventStream } from '../sse/stream-events.js';
import { exchangeOf } from './request-scope.js';
import { logFailure, sendProblem } from './send-problem.js';
import type { Activity, Server } from './server.js';

/** Replies whose error the filters have seen already. */
const filtered = new WeakSet<FastifyReply>();

/** Stands between Fastify and one route's pipeline: every request that enters it is answered. */
export class RouteHandler implements Activity {
  running = 0;
  private readonly respond: Responder;
  private readonly filters: Filtering | undefined;

  constructor(
    private readonly server: Server,
    readonly title: string,
    private readonly endpoint: Endpoint,
    private readonly pipeline: Run,
    private readonly status: number,
  ) {
    this.respond = endpoint.facts.eventStream
      ? compileEventStream(server, endpoint)
      : compileResponder(endpoint);
    this.filters = compileFilters(server, endpoint.filters);
    server.activities.push(this);
  }

  readonly handle = (request: FastifyRequest, reply: FastifyReply): void => {
    const { runtime } = this.server;
    const context = this.begin(request, reply);
    if (!context) return;
    const { scope } = context;
    // A plugin's hook may have called back from outside the request's scope.
    if (!scope || runtime.current('request') === scope) this.run(context);
    else runtime.within(scope, () => this.run(context));
  };

  /** For errors that come by way of Fastify: from a hook, a parser or a failed send. */
  readonly handleError = (error: unknown, request: FastifyRequest, reply: FastifyReply): void => {
    if (filtered.has(reply)) return sendProblem(reply, error);
    const refusal = adoptRefusal(error, request);
    const context = this.begin(request, reply);
    if (!context) return sendProblem(reply, refusal);
    forgetAnswer(reply);
    this.server.runtime.within(context.scope, () => this.fail(context, refusal, sendProblem));
  };

  private begin(request: FastifyRequest, reply: FastifyReply): Context | undefined {
    const exchange = exchangeOf(request);
    if (exchange && !exchange.begin()) return undefined;
    this.running++;
    return new Context(this.endpoint, request, reply, exchange?.scope);
  }

  private settle(context: Context): void {
    this.running--;
    context.scope?.release();
  }

  private run(context: Context): void {
    let result: unknown;
    try {
      if (this.status !== 200) context.rawReply.code(this.status);
      result = this.pipeline(context);
      if (isThenable(result)) {
        return void Promise.resolve(result).then(
          (settled) => this.succeed(context, settled),
          (error: unknown) => this.fail(context, error, throughErrorHooks),
        );
      }
    } catch (error) {
      return this.fail(context, error, throughErrorHooks);
    }
    this.succeed(context, result);
  }

  private succeed(context: Context, result: unknown): void {
    try {
      this.respond(context, result);
    } catch (error) {
      return this.fail(context, error, throughErrorHooks);
    }
    this.settle(context);
  }

  private fail(context: Context, error: unknown, byDefault: typeof sendProblem): void {
    void this.recover(context, error, byDefault)
      .catch((failure: unknown) => {
        logFailure(context.rawReply, failure);
        context.rawReply.raw.destroy();
      })
      .finally(() => this.settle(context));
  }

  private async recover(
    context: Context,
    error: unknown,
    byDefault: typeof sendProblem,
  ): Promise<void> {
    const { rawReply: reply } = context;
    if (isAnswered(reply)) return tooLate(reply, error);
    filtered.add(reply);
    // They were meant for a success: a failure must not be cached as one.
    for (const name of this.endpoint.facts.headers.keys()) reply.removeHeader(name);
    try {
      if (this.filters) reply.removeHeader('content-type');
      const body = this.filters && (await this.filters(context, error));
      if (isAnswered(reply)) return;
      if (body !== undefined) return sendResult(reply, body);
    } catch (failure) {
      if (isAnswered(reply)) return tooLate(reply, failure);
      return byDefault(reply, failure);
    }
    byDefault(reply, error);
  }
}

/** Lets plugins' `onError` hooks see the error. Fastify then calls `handleError`. */
function throughErrorHooks(reply: FastifyReply, error: unknown): void {
  if (error instanceof Error) reply.send(error);
  else sendProblem(reply, error);
}

function tooLate(reply: FastifyReply, error: unknown): void {
  if (problemOf(error).status < 500) return;
  logFailure(reply, error);
  // A response that stops halfway must not pass for a whole one.
  if (reply.raw.headersSent && !reply.raw.writableEnded) reply.raw.destroy();
}
