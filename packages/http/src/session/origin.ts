import type { FastifyRequest } from 'fastify';
import { SessionRefusal } from './errors.js';

/**
 * Throws a 403 if a browser says that a page of another origin made this request. A client that is
 * no browser says nothing, and carries no cookie but its own.
 */
export function checkOrigin(request: FastifyRequest, allowed: readonly string[] = []): void {
  const { origin, 'sec-fetch-site': site } = request.headers;
  if (origin !== undefined && allowed.includes(origin)) return;
  // Browsers send Sec-Fetch-Site only to HTTPS and localhost, and not all for a WebSocket.
  const own =
    site === undefined
      ? origin === undefined || isOwn(origin, request)
      : site === 'same-origin' || site === 'none';
  if (own) return;
  throw new SessionRefusal(
    'FOREIGN_ORIGIN',
    403,
    'This request comes from another origin, which the option allowedOrigins does not list.',
  );
}

function isOwn(origin: string, { host, protocol }: FastifyRequest): boolean {
  // A proxy that ends TLS may hide the scheme, so only a step down from HTTPS counts as foreign.
  const scheme = protocol === 'https' || origin.startsWith('https:') ? 'https' : 'http';
  const own = `${scheme}://${host}`;
  return URL.canParse(own) && new URL(own).origin === origin;
}
