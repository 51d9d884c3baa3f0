import { once } from 'node:events';
import { connect as connectPlain } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { onTestFinished } from 'vitest';

// A shared key makes a real TLS connection with no certificate.
const psk = Buffer.alloc(32, 7);
const suite = { ciphers: 'PSK-AES128-GCM-SHA256', maxVersion: 'TLSv1.2' };
const client = {
  ...suite,
  pskCallback: () => ({ psk, identity: 'test' }),
  checkServerIdentity() {},
};

/** For each: the `fastify` option that serves it, given Node's server options, and its client. */
export const TRANSPORTS = {
  http: { options: (http = {}) => ({ http }), connect: connectPlain },
  https: {
    options: (https = {}) => ({ https: { ...suite, pskCallback: () => psk, ...https } }),
    connect: (port, host) => connectTls(port, host, client),
  },
};

/** Sends `requests` at once on one connection, and gives every byte until the server ends it. */
export async function exchange(transport, url, requests) {
  const socket = transport.connect(Number(new URL(url).port), '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  const chunks = [];
  socket.on('data', (chunk) => chunks.push(chunk)).write(requests.join(''));
  await once(socket, 'close');
  return Buffer.concat(chunks);
}
