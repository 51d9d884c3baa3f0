import type { FastifyInstance, FastifyRequest, RouteOptions } from 'fastify';
import type { Readable } from 'node:stream';
import { PayloadTooLargeException } from '../errors/exceptions.js';
import type { Run } from '../pipeline/maybe-async.js';
import type { Endpoint } from '../plan/endpoint.js';
import type { Server } from '../server/server.js';
import { whenClosed } from '../server/when-closed.js';
import { overheadOf } from './form-parser.js';
import { ReceivedForm, type FormPlan } from './received-form.js';
import { limitsOf } from './upload-limits.js';

const MULTIPART = 'multipart/form-data';

/** How long a client may go on sending an upload that has been answered. */
const LINGER = 5000;

const bodies = new WeakMap<FastifyRequest, Readable>();
const claimed = new WeakSet<FastifyRequest>();

/** Adds a route in a Fastify context of its own, so that a user's multipart plugin keeps the others. */
export async function addUploadRoute(
  server: Server,
  fastify: FastifyInstance,
  route: RouteOptions,
): Promise<void> {
  await fastify.register(async (own) => {
    own.removeContentTypeParser(MULTIPART);
    own.addContentTypeParser(MULTIPART, (request, body, done) => {
      if (request.headers['content-length'] !== '0') bodies.set(request, body);
      done(null, undefined);
    });
    own.addHook('onResponse', (request, _, done) => {
      if (!claimed.has(request)) dropRest(server, request);
      done();
    });
    own.route(route);
  });
}

/** Reads the form, then runs `rest`. What the form holds lasts until `rest` and the response are done. */
export function withUploads(server: Server, endpoint: Endpoint, rest: Run): Run {
  const plan = planForm(server, endpoint);
  const { takers, limits } = plan;
  const takesMany = takers.some(({ upload }) => upload === 'files');
  const mostFiles = takesMany ? limits.files : Math.min(takers.length, limits.files);
  const largest = (mostFiles * limits.fileSize || 0) + overheadOf(limits);

  return async (context) => {
    const { request, rawReply: reply } = context;
    const body = bodies.get(request);
    if (!body) return rest(context);
    if (Number(request.headers['content-length']) > largest) {
      throw new PayloadTooLargeException(
        `The upload is larger than allowed: at most ${mostFiles} × ${limits.fileSize} bytes of files, and ${limits.textSize} bytes of text.`,
      );
    }
    const form = new ReceivedForm(request, body, plan);
    claimed.add(request);
    try {
      await form.ready;
      return await rest(context);
    } catch (error) {
      // Whatever the handler made of a failing stream, the upload is the cause.
      throw form.parser.failure ?? error;
    } finally {
      whenClosed(reply, () => {
        form.close();
        dropRest(server, request);
      });
    }
  };
}

function planForm({ options }: Server, { facts, parameters }: Endpoint): FormPlan {
  const all = parameters.flatMap((parameter) => parameter?.facts ?? []);
  const readers = all.filter(({ upload, source }) => upload || source === 'Body');
  return {
    takers: all.filter(({ upload }) => upload),
    limits: limitsOf(facts, options.uploads),
    isLive: readers.length === 1 && readers[0]!.upload === 'stream',
  };
}

/** Closing at once would reset the connection, and a client that is still sending would lose the answer. */
function dropRest({ onStop, stopping }: Server, { raw }: FastifyRequest): void {
  const { socket } = raw;
  if (raw.complete !== false || socket.destroyed) return;
  const hangUp = (): void => void socket.destroy();
  const timer = setTimeout(hangUp, stopping ? 0 : LINGER).unref();
  const forget = (): void => {
    clearTimeout(timer);
    onStop.delete(hangUp);
    socket.off('close', forget);
  };
  onStop.add(hangUp);
  socket.on('close', forget);
  raw.once('end', forget).resume();
}
