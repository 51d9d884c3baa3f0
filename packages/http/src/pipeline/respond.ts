import { BeanwireError } from 'beanwire';
import type { FastifyReply } from 'fastify';
import { closeWithResponse } from '../files/close-with-response.js';
import { sendFile, sendStream } from '../files/send-download.js';
import { isStream, StreamableFile } from '../files/streamable-file.js';
import { answersItself, type Endpoint } from '../plan/endpoint.js';
import type { Context } from './context.js';
import { isAnswered } from './watch-reply.js';

/** Sends a handler's result. */
export type Responder = (context: Context, result: unknown) => void;

/** Decides at boot how an endpoint's result becomes the response. */
export function compileResponder(endpoint: Endpoint): Responder {
  if (answersItself(endpoint)) return () => {};
  const headers = [...endpoint.facts.headers];
  const send = endpoint.facts.redirect ? redirector(endpoint) : sendResult;
  return ({ rawReply: reply }, result) => {
    if (isAnswered(reply)) return closeWithResponse(reply, result);
    // Most routes have none, and the loop kept apart leaves this small enough to inline.
    if (headers.length > 0) addMissing(reply, headers);
    send(reply, result);
  };
}

function addMissing(reply: FastifyReply, headers: readonly [string, string][]): void {
  for (const [name, value] of headers) if (!reply.hasHeader(name)) reply.header(name, value);
}

export function sendResult(reply: FastifyReply, result: unknown): void {
  if (result instanceof StreamableFile) sendFile(reply, result);
  else if (isStream(result)) sendStream(reply, result);
  else reply.send(result);
}

function redirector({ facts, title }: Endpoint): typeof sendResult {
  const fallback = facts.redirect!;
  return (reply, result) => {
    const given = (result ?? {}) as { url?: unknown; statusCode?: number };
    const url = given.url instanceof URL ? given.url.href : (given.url ?? fallback.url);
    if (typeof url !== 'string') {
      throw new BeanwireError(
        'INVALID_RESPONSE',
        `${title} has @Redirect, but no URL: return { url }.`,
      );
    }
    reply.redirect(encodeLocation(url), given.statusCode ?? fallback.status);
  };
}

/** Escapes what a URL may not hold, and leaves the escapes that are there. */
function encodeLocation(url: string): string {
  // Through a buffer, a lone surrogate becomes U+FFFD, which `encodeURI` accepts.
  return url.replaceAll(/%(?![\da-f]{2})|[^\w!#$%&'()*+,./:;=?@[\]~-]+/gi, (text) =>
    encodeURI(Buffer.from(text).toString()),
  );
}
