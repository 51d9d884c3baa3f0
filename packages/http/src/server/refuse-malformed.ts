import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { bareProblem, PROBLEM_TYPE } from '../errors/problem-document.js';

const MALFORMED: Record<string, [status: number, detail: string] | undefined> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request took too long to arrive.'],
  HPE_HEADER_OVERFLOW: [431, 'The URL and headers are too large.'],
  HPE_INVALID_EOF_STATE: [400, 'The request was cut off.'],
};

/** Answers what Node's parser refused, for which there is no request and no reply. */
export function refuseMalformed(error: Error & { code: string }, socket: Socket): void {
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
