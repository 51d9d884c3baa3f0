import { IncomingMessage } from '../server/incoming-message.js';

const OFFERED = Symbol('offered');

function asksForWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';
}

/**
 * Once a server listens for upgrades, Node takes every request that offers one away from its parser,
 * body and all. Clients that offer HTTP/2 that way, as Java's and `curl --http2` do, must still be
 * served. Node asks this property, and before 24.9 has no option for the purpose.
 */
export class UpgradeRequest extends IncomingMessage {
  declare private [OFFERED]: boolean;

  get upgrade(): boolean {
    return this[OFFERED] && (this.method === 'CONNECT' || asksForWebSocket(this));
  }

  set upgrade(offered: boolean) {
    this[OFFERED] = offered;
  }
}
