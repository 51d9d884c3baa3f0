// A handler may write to Node's response itself, which none of Fastify's hooks sees.
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';

type Method = (...args: unknown[]) => unknown;

/** Adds the cookie that `make` gives as the headers are written, beside any others. */
export function addCookie(raw: ServerResponse, make: () => string | undefined): void {
  const writeHead = raw.writeHead.bind(raw) as Method;
  raw.writeHead = (...args: unknown[]) => {
    const cookie = raw.headersSent ? undefined : make();
    if (cookie) {
      // Headers that are given here replace those of the same name that were set before.
      const given = args.at(-1);
      const merged = typeof given === 'object' && given && withCookie(given, cookie);
      if (merged) args[args.length - 1] = merged;
      else raw.appendHeader('set-cookie', cookie);
    }
    return writeHead(...args) as ServerResponse;
  };
}

/** `undefined` if `headers` set no cookie themselves. */
function withCookie(headers: object, cookie: string): object | undefined {
  if (Array.isArray(headers)) {
    const flat: unknown[] = Array.isArray(headers[0]) ? headers.flat() : headers;
    const place = flat.findLastIndex((entry, index) => index % 2 === 0 && isSetCookie(entry));
    return place < 0 ? undefined : flat.with(place + 1, [flat[place + 1], cookie].flat());
  }
  const name = Object.keys(headers).findLast(isSetCookie);
  if (name === undefined) return undefined;
  return { ...headers, [name]: [(headers as OutgoingHttpHeaders)[name] ?? [], cookie].flat() };
}

function isSetCookie(name: unknown): boolean {
  return String(name).toLowerCase() === 'set-cookie';
}

/**
 * Calls `first` before anything is sent, and keeps the output back until its promise, if it gives
 * one, has settled. If that rejects, the response is cut off: it must not pass for a success.
 */
export function holdOutput(raw: ServerResponse, first: () => Promise<void> | undefined): void {
  let asked = false;
  let held: (() => unknown)[] | undefined;
  const flush = (): void => {
    const calls = held!;
    held = undefined;
    for (const call of calls) call();
  };
  for (const key of ['write', 'end', 'flushHeaders'] as const) {
    const send = (raw[key] as Method).bind(raw);
    (raw[key] as Method) = (...args) => {
      const waiting = asked ? undefined : first();
      asked = true;
      if (waiting) {
        held = [];
        waiting.then(flush).catch(() => raw.destroy());
        if (!raw.headersSent) raw.writeHead(raw.statusCode);
      }
      if (!held) return send(...args);
      held.push(() => send(...args) === true && raw.emit('drain'));
      return key === 'end' ? raw : false;
    };
  }
}
