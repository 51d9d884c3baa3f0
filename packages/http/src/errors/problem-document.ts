import type { FastifyRequest } from 'fastify';
import {
  BadRequestException,
  NotFoundException,
  PayloadTooLargeException,
  UnsupportedMediaTypeException,
} from './exceptions.js';
import { HttpException, titleOf } from './http-exception.js';

/** An error as RFC 9457 writes it. */
export interface ProblemDocument {
  readonly type: string;
  readonly title: string;
  readonly status: number;
  readonly detail?: string;
  readonly [member: string]: unknown;
}

export const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';

export function bareProblem(status: number): ProblemDocument {
  return { type: 'about:blank', title: titleOf(status), status };
}

/** Only an `HttpException` speaks to the client. Anything else is a bare 500. */
export function problemOf(error: unknown): ProblemDocument {
  if (!(error instanceof HttpException) || !isStatus(error.status, 200)) return bareProblem(500);
  const response = error.getResponse();
  const problem = bareProblem(error.status);
  const detail = error.message === problem.title ? {} : { detail: error.message };
  if (Array.isArray(response)) return { ...problem, errors: response };
  const members = typeof response === 'object' ? response : {};
  return { ...problem, ...detail, ...members, status: error.status };
}

/** An error's document as JSON, without the members of its own if JSON cannot hold them. */
export function writeProblem(error: unknown): { status: number; body: string } {
  const problem = problemOf(error);
  try {
    return { status: problem.status, body: JSON.stringify(problem) };
  } catch {
    return { status: problem.status, body: JSON.stringify(bareProblem(problem.status)) };
  }
}

const CLASSES: Record<number, typeof BadRequestException | undefined> = {
  400: BadRequestException,
  404: NotFoundException,
  413: PayloadTooLargeException,
  415: UnsupportedMediaTypeException,
};

/**
 * Fastify and its plugins refuse a request with an error that has a `statusCode`. This makes an
 * `HttpException` of one. What a handler throws never comes here: its `statusCode` may be that of
 * some other server's answer.
 */
export function adoptRefusal(error: unknown, request: FastifyRequest): unknown {
  if (error instanceof HttpException || typeof error !== 'object' || error === null) return error;
  const { statusCode: status, code, message } = error as Record<string, unknown>;
  if (!isStatus(status, 400) || status === 500) return error;
  let detail = status < 500 && typeof message === 'string' ? message : titleOf(status);
  if (code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    detail = `The body is larger than the limit of ${request.routeOptions.bodyLimit} bytes.`;
  }
  const Known = CLASSES[status];
  const options = { cause: error };
  return Known ? new Known(detail, options) : new HttpException(detail, status, options);
}

function isStatus(value: unknown, lowest: number): value is number {
  return Number.isInteger(value) && (value as number) >= lowest && (value as number) <= 599;
}
