import { BeanwireError } from 'beanwire';
import type { FastifyReply } from 'fastify';
import { AsyncResource } from 'node:async_hooks';
import { PassThrough, Readable } from 'node:stream';
import { logFailure } from '../server/send-problem.js';
import { closeWithResponse } from './close-with-response.js';
import { contentDisposition } from './content-disposition.js';
import { isStream, type StreamableFile } from './streamable-file.js';

export function sendFile(reply: FastifyReply, { content, options }: StreamableFile): void {
  const { type, length, filename, disposition } = options;
  if (type) reply.type(type);
  const named = filename ? contentDisposition(disposition ?? 'attachment', filename) : disposition;
  if (named) reply.header('content-disposition', named);
  // A file is often a user's, and a browser must not guess that it is a page or a script.
  reply.header('x-content-type-options', 'nosniff');
  if (!isStream(content)) return void reply.send(content);
  if (length !== undefined) reply.header('content-length', length);
  sendStream(reply, content);
}

export function sendStream(reply: FastifyReply, source: Readable): void {
  closeWithResponse(reply, source);
  if (!reply.hasHeader('content-type')) reply.type('application/octet-stream');
  const { request, statusCode, raw } = reply;
  const isUnwanted =
    request.method === 'HEAD' || statusCode === 204 || statusCode === 304 || raw.destroyed;
  // Fastify would read it to its end, which it may not have.
  if (isUnwanted) return void reply.send(new PassThrough().end());
  const length = Number(reply.getHeader('content-length') ?? NaN);
  // A stream of the oldest kind can only be piped.
  const isIterable = Symbol.asyncIterator in Object(source);
  reply.send(isIterable ? inCurrentScopes(reply, bytesOf(source, length)) : source);
}

/** A socket asks for more from whatever context it last wrote in, which may be another request's. */
function inCurrentScopes(reply: FastifyReply, chunks: AsyncIterator<Uint8Array>): Readable {
  const fail = (error: unknown): void => {
    // Until then, the error goes to the filters and becomes a problem document.
    if (reply.raw.headersSent && !reply.raw.destroyed) logFailure(reply, error);
    stream.destroy(error as Error);
  };
  const read = (): void =>
    void chunks.next().then(({ done, value }) => stream.push(done ? null : value), fail);
  const stream: Readable = new Readable({ read: AsyncResource.bind(read) });
  return stream;
}

/** With too few bytes a client would wait for ever, and too many would spill into the next response. */
async function* bytesOf(source: Readable, length: number): AsyncGenerator<Uint8Array> {
  let count = 0;
  let last: Uint8Array | undefined;
  for await (const chunk of source) {
    const bytes: unknown = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    if (!(bytes instanceof Uint8Array))
      throw invalid(`gave a chunk of type ${typeof chunk}, but only strings and bytes can be sent`);
    if (bytes.length === 0) continue;
    count += bytes.length;
    if (count > length) throw invalid(`is longer than its declared ${length} bytes`);
    // Held back until the end is certain: with it, the client would take the download for whole.
    if (count === length) last = bytes;
    else yield bytes;
  }
  if (count < length) throw invalid(`ended after ${count} of its declared ${length} bytes`);
  if (last) yield last;
}

function invalid(fault: string): BeanwireError {
  return new BeanwireError('INVALID_RESPONSE', `The response's stream ${fault}.`);
}
