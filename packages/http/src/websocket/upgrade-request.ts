import type { IncomingMessage } from 'node:http';
import { http } from '../node-http.js';
import type { HttpOptions } from '../options.js';

const OFFERED = Symbol('offered');

/** Has Fastify's server make its requests of the class below. */
export function withUpgrades(options: HttpOptions): HttpOptions {
  const fastify: HttpOptions['fastify'] & { http?: object } = options.fastify ?? {};
  const key = fastify.https ? 'https' : 'http';
  const server = { IncomingMessage: UpgradeRequest, ...fastify[key] };
  return { ...options, fastify: { ...fastify, [key]: server } };
}

function asksForWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';
}

/**
 * Once a server listens for upgrades, Node takes every request that offers one away from its parser,
 * body and all. Clients that offer HTTP/2 that way, as Java's and `curl --http2` do, must still be
 * served. Node asks this property, and before 24.9 has no option for the purpose.
 */
class UpgradeRequest extends http.IncomingMessage {
  declare private [OFFERED]: boolean;

  get upgrade(): boolean {
    return this[OFFERED] && (this.method === 'CONNECT' || asksForWebSocket(this));
  }

  set upgrade(offered: boolean) {
    this[OFFERED] = offered;
  }
}
