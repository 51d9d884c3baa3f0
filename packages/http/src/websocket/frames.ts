import { BadRequestException, UnsupportedMediaTypeException } from '../errors/exceptions.js';
import { writeProblem } from '../errors/problem-document.js';
import { parseJson } from '../server/parse-json.js';
import type { GatewayMessage } from './gateway-socket.js';

const SHAPE = 'A frame must be JSON text of the form { "event": "name", "data": … }.';

/** Throws an `HttpException` that says what is wrong with a frame. `ws` has checked its UTF-8. */
export function readFrame(bytes: Buffer, isBinary: boolean): GatewayMessage {
  if (isBinary) throw new UnsupportedMediaTypeException(`This frame is binary. ${SHAPE}`);
  const frame = parseJson(bytes.toString().replace(/^\uFEFF/, ''), 'frame');
  const { event, data } = (frame ?? {}) as Partial<GatewayMessage>;
  if (typeof event !== 'string') throw new BadRequestException(SHAPE);
  return { event, data };
}

export function writeFrame(event: string, data: unknown): string {
  return JSON.stringify({ event, data });
}

export function errorFrame(error: unknown): string {
  return `{"event":"error","data":${writeProblem(error).body}}`;
}
