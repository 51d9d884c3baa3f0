import type { Log } from 'beanwire/extension';
import type { FastifyBaseLogger, FastifyInstance, FastifyServerOptions } from 'fastify';
import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { adoptRefusal, bareProblem, PROBLEM_TYPE } from '../errors/problem-document.js';
import type { HttpOptions } from '../options.js';
import { sendProblem } from './send-problem.js';

/** Makes a Fastify whose own refusals are problem documents too. */
export async function createFastify(options: HttpOptions, log: Log): Promise<FastifyInstance> {
  const { fastify, LogController } = await import('fastify');
  const given: FastifyServerOptions = options.fastify ?? {};
  return fastify({
    logController: new LogController({ disableRequestLogging: !options.logRequests }),
    frameworkErrors: (error, request, reply) => sendProblem(reply, adoptRefusal(error, request)),
    clientErrorHandler: refuseMalformed,
    // A request that has reached us is served. Fastify then closes its connection.
    return503OnClosing: false,
    ...given,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 2048, ...given.routerOptions },
    loggerInstance: log.level === 'silent' ? undefined : (log as FastifyBaseLogger),
  });
}

const MALFORMED: Record<string, [status: number, detail: string] | undefined> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request took too long to arrive.'],
  HPE_HEADER_OVERFLOW: [431, 'The URL and headers are too large.'],
  HPE_INVALID_EOF_STATE: [400, 'The request was cut off.'],
};

/** Answers what Node's parser refused, for which there is no request and no reply. */
function refuseMalformed(error: Error & { code: string }, socket: Socket): void {
  // Node's own handler reads this property for the same reason: not to write into a response.
  const { _httpMessage: response } = socket as { _httpMessage?: ServerResponse };
  if (error.code === 'ECONNRESET' || !socket.writable || response?.headersSent)
    return void socket.destroy();
  const [status, detail] = MALFORMED[error.code] ?? [
    400,
    `This is not valid HTTP. ${error.message}.`,
  ];
  const problem = { ...bareProblem(status), detail };
  const body = JSON.stringify(problem);
  const head = [
    `HTTP/1.1 ${status} ${problem.title}`,
    `Content-Type: ${PROBLEM_TYPE}`,
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}
