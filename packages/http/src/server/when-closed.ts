import type { FastifyReply } from 'fastify';
import { AsyncResource } from 'node:async_hooks';
import type { Socket } from 'node:net';

/** Calls `listener` once, in the current scopes, when the response has been sent or given up. */
export function whenClosed(reply: FastifyReply, listener: () => void): void {
  const { raw, request } = reply;
  if (raw.destroyed || request.raw.socket.destroyed) return listener();
  let isDue = true;
  const closed = AsyncResource.bind(() => {
    if (isDue) listener();
    isDue = false;
  });
  raw.once('close', closed);
  if (raw.socket === null) whileQueued(reply, closed);
}

const queued = new WeakMap<Socket, Set<() => void>>();

/** A pipelined response that still waits for its turn is not told when the socket closes. */
export function whileQueued({ raw, request }: FastifyReply, closed: () => void): void {
  const { socket } = request.raw;
  const waiting = queued.get(socket) ?? new Set();
  if (!queued.has(socket)) socket.once('close', () => waiting.forEach((tell) => tell()));
  queued.set(socket, waiting.add(closed));
  // From its turn on, it is told. One more `close` listener would put a stream's past Node's limit.
  raw.once('socket', () => waiting.delete(closed));
}
