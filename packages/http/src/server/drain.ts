import type { WorkSource } from 'beanwire/extension';
import type { Http2Session } from 'node:http2';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Server } from './server.js';

/** Polling at shutdown spares every request the cost of announcing its end. */
const POLL_INTERVAL = 10;

/** Stops a server: no new connection, no idle one, and every running request to its end. */
export class Drain implements WorkSource {
  private readonly sockets = new Set<Socket>();

  constructor(private readonly server: Server) {
    const track = (socket: Socket): void => {
      this.sockets.add(socket);
      socket.once('close', () => this.sockets.delete(socket));
    };
    server.fastify.server.on('connection', track).on('secureConnection', track);
    // Before Node 24, closing a server leaves its HTTP/2 sessions open.
    server.fastify.server.on('session', (session: Http2Session) => {
      const finish = (): void => session.close();
      if (server.stopping) return finish();
      server.onStop.add(finish);
      session.once('close', () => server.onStop.delete(finish));
    });
  }

  async stop(deadline: AbortSignal): Promise<void> {
    const { server } = this;
    server.stopping = true;
    for (const stop of server.onStop) stop();
    const closeIdle = this.takeOverIdleClosing();
    const cutOff = (): void => this.sockets.forEach((socket) => socket.destroy());
    deadline.addEventListener('abort', cutOff);
    const polling = setInterval(closeIdle, POLL_INTERVAL);
    try {
      await server.fastify.close();
      // A handler outlives its connection if the client has left.
      while (this.handlers().length > 0 && !deadline.aborted) await sleep(POLL_INTERVAL);
    } finally {
      clearInterval(polling);
    }
  }

  running(): string[] {
    const handlers = this.handlers();
    if (handlers.length > 0) return handlers;
    return [
      this.sockets.size > 0
        ? 'A connection that was sending or receiving'
        : "A Fastify plugin's preClose or onClose hook",
    ];
  }

  private handlers(): string[] {
    return this.server.activities.filter(({ running }) => running > 0).map(({ title }) => title);
  }

  /**
   * Node counts a connection as idle once its response has ended, even if most of that is still
   * unsent, and never counts one that has sent nothing yet.
   */
  private takeOverIdleClosing(): () => void {
    const { server } = this.server.fastify;
    const closeIdle = server.closeIdleConnections?.bind(server);
    return (server.closeIdleConnections = () => {
      const sockets = [...this.sockets];
      if (sockets.every((socket) => socket.writableLength === 0)) closeIdle?.();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    });
  }
}
