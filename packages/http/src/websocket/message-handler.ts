import { problemOf } from '../errors/problem-document.js';
import { compileEndpoint } from '../pipeline/compile-endpoint.js';
import { compileFilters, type Filtering } from '../pipeline/filters.js';
import type { Run } from '../pipeline/maybe-async.js';
import type { Endpoint } from '../plan/endpoint.js';
import type { Activity, Server } from '../server/server.js';
import { errorFrame } from './frames.js';
import type { MessageContext } from './message-context.js';

/** Runs one method of a gateway through its pipeline, and sends what comes of it. */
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

  /** Never rejects. Gives the status of the failure, if there was one. */
  async handle(context: MessageContext): Promise<number | undefined> {
    const { socket, message } = context;
    try {
      const result = await this.pipeline(context);
      const answer = context.sent ?? result;
      if (message && answer !== undefined) socket.emit(message.event, answer);
      return undefined;
    } catch (error) {
      await this.recover(context, error).catch((failure: unknown) => {
        if (problemOf(failure).status >= 500)
          context.request.log.error({ err: failure }, `${this.title} failed.`);
        socket.send(errorFrame(failure));
      });
      return problemOf(error).status;
    }
  }

  /** Rejects unless a filter answers. */
  private async recover(context: MessageContext, error: unknown): Promise<void> {
    context.sent = undefined;
    const returned = await this.filters?.(context, error);
    const body = context.sent ?? returned;
    if (body === undefined) throw error;
    context.socket.emit('error', body);
  }
}
