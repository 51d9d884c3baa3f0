import {
  answersItself,
  beansOf,
  handlingBeans,
  takesUploads,
  type Endpoint,
} from '../plan/endpoint.js';
import type { Server } from '../server/server.js';
import { withGuards } from './guards.js';
import { compileHandler } from './handler.js';
import { withInterceptors } from './interceptors.js';
import { after, type Run } from './maybe-async.js';

/** Puts an endpoint's pipeline together, from the inside out. A stage with no members adds nothing. */
export async function compileEndpoint(server: Server, endpoint: Endpoint): Promise<Run> {
  const { runtime } = server;
  let run = await compileHandler(server, endpoint);
  if (answersItself(endpoint) && endpoint.facts.headers.size > 0) {
    const headers = Object.fromEntries(endpoint.facts.headers);
    run = after((context) => void context.rawReply.headers(headers), run);
  }
  run = withInterceptors(runtime, endpoint.interceptors, run);
  run = after(server.prepare(handlingBeans(endpoint)), run);
  if (takesUploads(endpoint)) {
    const { withUploads } = await import('../files/upload-routes.js');
    run = withUploads(server, endpoint, run);
  }
  run = withGuards(runtime, endpoint.guards, run);
  return after(server.prepare(beansOf(endpoint.guards)), run);
}
