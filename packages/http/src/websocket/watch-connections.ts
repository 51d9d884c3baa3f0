import type { WebSocket } from 'ws';
import type { Server } from '../server/server.js';
import type { GatewaySocket } from './gateway-socket.js';

const GOING_AWAY = 1001;

/** How long shutdown waits for a client to answer its close frame, in ms. */
const FAREWELL = 500;

/** Gives a function that watches a connection: it is dropped if it falls silent, and closed at shutdown. */
export function watchConnections(
  server: Server,
  pingInterval: number,
): (ws: WebSocket, socket: GatewaySocket) => void {
  const open = new Map<WebSocket, GatewaySocket>();
  const silent = new WeakSet<WebSocket>();
  const ping = (): void => {
    for (const ws of open.keys()) {
      if (silent.has(ws)) ws.terminate();
      else ws.ping();
      silent.add(ws);
    }
  };
  const pinging = pingInterval > 0 ? setInterval(ping, pingInterval).unref() : undefined;

  server.onStop.add(() => {
    clearInterval(pinging);
    for (const socket of open.values()) socket.close(GOING_AWAY, 'The server is shutting down.');
    const wait = Math.min(FAREWELL, server.runtime.shutdownTimeout / 2);
    setTimeout(() => open.forEach((_, ws) => ws.terminate()), wait).unref();
  });

  return (ws, socket) => {
    open.set(ws, socket);
    ws.on('close', () => open.delete(ws));
    // Any byte shows life: a pong may be stuck behind a long message.
    socket.request.raw.socket.on('data', () => silent.delete(ws));
  };
}
