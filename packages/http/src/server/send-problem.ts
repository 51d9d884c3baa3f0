import type { FastifyReply } from 'fastify';
import { ServiceUnavailableException } from '../errors/exceptions.js';
import { PROBLEM_TYPE, writeProblem } from '../errors/problem-document.js';
import { http } from '../node-http.js';

/** What described the answer that failed, and would misdescribe this one. */
const STALE_HEADERS = ['content-disposition', 'content-encoding', 'content-length', 'etag'];

const attempted = new WeakSet<FastifyReply>();

/** The default answer to an error. What the client is not told goes to the log. */
export function sendProblem(reply: FastifyReply, error: unknown): void {
  const { status, body } = writeProblem(error);
  const { raw } = reply;
  if (status >= 500 && !isDeliberateRefusal(error)) logFailure(reply, error);
  if (reply.sent) return;
  if (raw.headersSent) return void raw.destroy();
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    if (STALE_HEADERS.includes(name) || !isSendable(name, value)) reply.removeHeader(name);
  }
  if (!attempted.has(reply)) {
    attempted.add(reply);
    return void reply.code(status).type(PROBLEM_TYPE).send(body);
  }
  // A hook failed on the problem too. Fastify's own last resort would show the error's message.
  reply.hijack();
  raw.writeHead(status, { 'content-type': PROBLEM_TYPE }).end(body);
}

export function logFailure({ request, log }: FastifyReply, error: unknown): void {
  // The route's pattern, because a URL may hold secrets.
  log.error(
    { err: error },
    `${request.method} ${request.routeOptions.url ?? '(no route)'} failed.`,
  );
}

/** A 503 that nothing caused, as during shutdown, is the server doing its job. */
function isDeliberateRefusal(error: unknown): boolean {
  return error instanceof ServiceUnavailableException && error.cause === undefined;
}

function isSendable(name: string, value: unknown): boolean {
  try {
    http.validateHeaderName(name);
    http.validateHeaderValue(name, value as string);
    return true;
  } catch {
    return false;
  }
}
