import type { FastifyInstance, FastifyRequest } from 'fastify';
import { isUtf8 } from 'node:buffer';
import { parse as parseQuery } from 'node:querystring';
import { BadRequestException, UnsupportedMediaTypeException } from '../errors/exceptions.js';
import { withoutProto } from '../prototype-keys.js';
import { parseJson } from './parse-json.js';

const CHARSET = /;\s*charset\s*=\s*"?([^";\s]+)/i;
const ESCAPES = /(?:%[\da-f]{2})+/gi;

/** Reads JSON, forms and text, unless a plugin has brought a parser of its own for one of them. */
export function addBodyParsers(fastify: FastifyInstance): void {
  const add = (
    type: string | RegExp,
    parse: (text: string, request: FastifyRequest) => unknown,
  ): void =>
    unlessPresent(() =>
      fastify.addContentTypeParser<Buffer>(type, { parseAs: 'buffer' }, (request, bytes, done) => {
        let body: unknown;
        try {
          body =
            bytes.length === 0 || request.is404
              ? undefined
              : parse(decode(request, bytes), request);
        } catch (error) {
          return done(error as Error);
        }
        done(null, body);
      }),
    );
  add('application/json', (text) => parseJson(text));
  add(/^application\/[\w.-]+\+json(?:;|$)/, (text) => parseJson(text));
  add('application/x-www-form-urlencoded', parseForm);
  add('text/plain', (text) => text);
}

/** Answers any other type with 415. Call it before the plugins, so that one of them can replace it. */
export function refuseOtherBodies(fastify: FastifyInstance): void {
  fastify.addContentTypeParser('*', ({ headers, is404 }, _, done) => {
    const isEmpty = !headers['transfer-encoding'] && !Number(headers['content-length']);
    if (isEmpty || is404) return done(null, undefined);
    const type = headers['content-type'];
    const what = type ? `A body of type ${type}` : 'A body with no Content-Type';
    done(new UnsupportedMediaTypeException(`${what} is not accepted here.`));
  });
}

function unlessPresent(add: () => void): void {
  try {
    add();
  } catch (error) {
    if ((error as { code?: string }).code !== 'FST_ERR_CTP_ALREADY_PRESENT') throw error;
  }
}

/** Text is read in the charset that it names, or refused: never garbled. */
function decode({ headers }: FastifyRequest, bytes: Buffer): string {
  const type = headers['content-type']!;
  // Most types have no parameter, and are spared the pattern.
  const charset = (type.includes(';') && CHARSET.exec(type)?.[1]) || 'utf-8';
  if ((charset === 'utf-8' || charset === 'UTF-8') && isUtf8(bytes)) {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return bytes.toString('utf8', hasMark ? 3 : 0);
  }
  const encoding = headers['content-encoding'] ?? 'identity';
  if (encoding !== 'identity') {
    throw new UnsupportedMediaTypeException(
      `A body with Content-Encoding ${encoding} is not accepted.`,
    );
  }
  try {
    const bigEndian = /^utf-16$/i.test(charset) && bytes[0] === 0xfe;
    return new TextDecoder(bigEndian ? 'utf-16be' : charset, { fatal: true }).decode(bytes);
  } catch (error) {
    throw error instanceof RangeError
      ? new UnsupportedMediaTypeException(`The charset ${charset} is not known.`)
      : new BadRequestException(`The body is not valid ${charset}.`);
  }
}

/** An escape stands for a byte in the body's charset. Node's parser would garble one that is not UTF-8. */
function parseForm(text: string, request: FastifyRequest): unknown {
  let failure: unknown;
  const unescape = (escapes: string): string => {
    try {
      return decode(request, Buffer.from(escapes.replaceAll('%', ''), 'hex'));
    } catch (error) {
      failure ??= error; // The parser would swallow it.
      return '';
    }
  };
  const form = parseQuery(text, '&', '=', {
    maxKeys: 0,
    decodeURIComponent: (part) => (failure ? '' : part.replaceAll(ESCAPES, unescape)),
  });
  if (failure) throw failure;
  return withoutProto(form);
}
