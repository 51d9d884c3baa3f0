import type { FastifyRequest } from 'fastify';
import { problemOf } from '../errors/problem-document.js';
import { compileEndpoint } from '../pipeline/compile-endpoint.js';
import { compileFilters, type Filtering } from '../pipeline/filters.js';
import type { Run } from '../pipeline/maybe-async.js';
import type { Endpoint } from '../plan/endpoint.js';
import type { Activity, Server } from '../server/server.js';
import { errorFrame, writeFrame } from './frames.js';
import type { MessageContext } from './message-context.js';

/** What came of one call. */
export interface Outcome {
  /** The answer to send, if there is one. */
  readonly frame?: string;
  /** The status of the error, if there was one. */
  readonly failure?: number;
}

/** Runs one method of a gateway through its pipeline. */
export class MessageHandler implements Activity {
  readonly title: string;
  running = 0;
  private readonly filters: Filtering | undefined;

  static async compile(server: Server, endpoint: Endpoint): Promise<MessageHandler> {
    return new MessageHandler(server, endpoint, await compileEndpoint(server, endpoint));
  }

  private constructor(
    server: Server,
    readonly endpoint: Endpoint,
    private readonly pipeline: Run,
  ) {
    this.title = endpoint.title;
    this.filters = compileFilters(server, endpoint.filters);
    server.activities.push(this);
  }

  /** Never rejects. The frame is written here, while the beans that a result may hold still live. */
  async handle(context: MessageContext): Promise<Outcome> {
    const { message } = context;
    try {
      const result = await this.pipeline(context);
      const answer = context.sent ?? result;
      return message && answer !== undefined ? { frame: writeFrame(message.event, answer) } : {};
    } catch (error) {
      return this.recover(context, error).catch((failure: unknown) =>
        this.fail(context.request, failure),
      );
    }
  }

  /** The default answer to an error. What the client is not told goes to the log. */
  fail({ log }: FastifyRequest, error: unknown): Outcome {
    const { status } = problemOf(error);
    if (status >= 500) log.error({ err: error }, `${this.title} failed.`);
    return { frame: errorFrame(error), failure: status };
  }

  /** Rejects unless a filter answers. */
  private async recover(context: MessageContext, error: unknown): Promise<Outcome> {
    context.sent = undefined;
    const returned = await this.filters?.(context, error);
    const body = context.sent ?? returned;
    if (body === undefined) throw error;
    return { frame: writeFrame('error', body), failure: problemOf(error).status };
  }
}
