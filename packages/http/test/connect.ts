import { on, once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

/** A client of a gateway, until the test ends. A refusal rejects with its status, headers and body. */
export async function connect(url, options = {}) {
  const ws = new WebSocket(url.replace('http', 'ws'), options);
  onTestFinished(() => ws.terminate());
  const frames = on(ws, 'message');
  const closed = new Promise((resolve) =>
    ws.on('close', (code, reason) => resolve({ code, reason: reason.toString() })),
  );
  const upgraded = new Promise((resolve) => ws.on('upgrade', resolve));
  const refused = new Promise((_, reject) =>
    ws.on('unexpected-response', (_request, response) => {
      void response.toArray().then((chunks) => {
        const { statusCode: status, headers } = response;
        reject({ status, headers, body: JSON.parse(chunks.join('')) });
      });
    }),
  );
  await Promise.race([
    once(
      ws.on('error', () => {}),
      'open',
    ),
    refused,
  ]);
  const next = async () => JSON.parse((await frames.next()).value[0]);
  const send = (event, data) => ws.send(JSON.stringify({ event, data }));
  const ask = (event, data) => (send(event, data), next());
  return { ws, closed, next, send, ask, headers: (await upgraded).headers };
}

export const refusalOf = (url, options) =>
  connect(url, options).then(
    () => 'accepted',
    (refusal) => refusal,
  );
