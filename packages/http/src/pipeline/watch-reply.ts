// Fastify's `reply.sent` stays false while an async hook or a stream delays the response. To know
// that user code has answered, we watch the replies that we hand to it.
import type { FastifyReply } from 'fastify';

const ANSWERED = Symbol('answered');

type Watched = FastifyReply & { [ANSWERED]?: boolean };

function watchedSend(this: Watched, payload?: unknown): FastifyReply {
  const wasAnswered = this[ANSWERED];
  this[ANSWERED] = true;
  try {
    return (Reflect.getPrototypeOf(this) as FastifyReply).send.call(this, payload);
  } catch (error) {
    this[ANSWERED] = wasAnswered;
    throw error;
  }
}

export function watchReply(reply: FastifyReply): FastifyReply {
  reply.send = watchedSend as FastifyReply['send'];
  return reply;
}

export function isAnswered(reply: Watched): boolean {
  return reply[ANSWERED] === true || reply.sent || reply.raw.headersSent;
}

/** For an answer that failed on its way out, and must be given again. */
export function forgetAnswer(reply: Watched): void {
  reply[ANSWERED] = false;
}
