import { BeanwireError } from 'beanwire';
import type { FastifyReply } from 'fastify';
import { PassThrough, type Readable } from 'node:stream';
import type { Responder } from '../declare/facts.js';
import type { Endpoint } from '../plan/endpoint.js';
import { isAnswered } from './watch-reply.js';

export function answersItself({ parameters }: Endpoint): boolean {
  return parameters.some((parameter) => parameter?.facts.answers);
}

/** Decides at boot how an endpoint's result becomes the response. */
export function compileResponder(endpoint: Endpoint): Responder {
  if (answersItself(endpoint)) return () => {};
  const headers = [...endpoint.facts.headers];
  const send = endpoint.facts.redirect ? redirector(endpoint) : sendResult;
  return ({ rawReply: reply }, result) => {
    if (isAnswered(reply)) return discard(result);
    for (const [name, value] of headers) if (!reply.hasHeader(name)) reply.header(name, value);
    send(reply, result);
  };
}

export function sendResult(reply: FastifyReply, result: unknown): void {
  if (!isStream(result)) return void reply.send(result);
  if (!reply.hasHeader('content-type')) reply.type('application/octet-stream');
  const unwanted =
    reply.request.method === 'HEAD' || reply.statusCode === 204 || reply.raw.destroyed;
  if (!unwanted) return void reply.send(result);
  // Fastify would read it to its end, which it may not have.
  discard(result);
  reply.send(new PassThrough().end());
}

function isStream(value: unknown): value is Readable {
  return typeof (value as Readable | undefined)?.pipe === 'function';
}

function discard(result: unknown): void {
  if (isStream(result)) result.on('error', () => {}).destroy?.();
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
