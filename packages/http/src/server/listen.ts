import { BeanwireError } from 'beanwire';
import { checkOptions } from 'beanwire/extension';
import type { FastifyInstance } from 'fastify';
import { holdTick } from './hold-tick.js';

/** Where to listen. */
export interface ListenOptions {
  /** 0, the default, takes any free port. Digits in a string will do, as from `process.env.PORT`. */
  port?: number | string;
  /** Default `127.0.0.1`. In a container, use `0.0.0.0` or `::`. */
  host?: string;
}

const REASONS: Record<string, string | undefined> = {
  EADDRINUSE: 'the port is already in use. Stop what holds it, or choose another',
  EACCES: 'this user may not open the port. Choose one above 1023',
  EADDRNOTAVAIL: 'this machine has no such address',
};

/** Gives the server's URL. */
export async function listen(fastify: FastifyInstance, options: ListenOptions): Promise<string> {
  checkOptions('listen', options, {
    port: [
      'a whole number from 0 to 65535',
      (port) => /^\d{1,5}$/.test(String(port)) && Number(port) < 65_536,
    ],
    host: ['a name or an address', (host) => typeof host === 'string' && host !== ''],
  });
  const { port = 0, host = '127.0.0.1' } = options;
  holdTick(fastify.server);
  try {
    return await fastify.listen({
      port: Number(port),
      host,
      listenTextResolver: (url) => `Listening on ${url}`,
    });
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    const reason = REASONS[code] ? `${REASONS[code]} (${code}).` : message;
    throw new BeanwireError('LISTEN_FAILED', `Cannot listen on ${host}:${port}: ${reason}`, {
      cause,
    });
  }
}
