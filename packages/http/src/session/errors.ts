import { BeanwireError } from 'beanwire';
import { HttpException } from '../errors/http-exception.js';

/** An answer for the client that also has a code of its own, for filters and logs. */
export class SessionRefusal extends HttpException {
  constructor(
    override readonly code: string,
    status: number,
    detail: string,
    options?: ErrorOptions,
  ) {
    super(detail, status, options);
  }
}

export function sessionEnded(): SessionRefusal {
  return new SessionRefusal('SESSION_ENDED', 409, 'The session has ended.');
}

export function retiredId(): SessionRefusal {
  const detail = 'This session has just been given a new id. Reload, or try again in 30 seconds.';
  return new SessionRefusal('SESSION_ENDED', 409, detail);
}

export function sessionUnavailable(cause: unknown): SessionRefusal {
  const detail = 'The session is not available now. Try again.';
  return new SessionRefusal('SESSION_UNAVAILABLE', 503, detail, { cause });
}

/** Calls a store, whose failure is a 503. */
export async function orUnavailable<T>(call: () => T | Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    throw sessionUnavailable(error);
  }
}

export function notLoaded(): BeanwireError {
  return new BeanwireError(
    'SESSION_NOT_LOADED',
    'A session bean was used before the session was loaded from its store. It is loaded only for ' +
      'the guards, handlers and filters that can reach one by injection.\n' +
      'Fix: move this code from its Fastify hook to a guard, or inject the bean.',
  );
}

export function requestOver(): BeanwireError {
  return new BeanwireError(
    'SCOPE_ENDED',
    'A session bean was used after the end of its request.\n' +
      'Fix: await the work, or pass its promise to container.waitUntil().',
  );
}

export function cannotSendCookie(): BeanwireError {
  return new BeanwireError(
    'SESSION_COOKIE_TOO_LATE',
    'regenerate() has no response to send the new cookie with.\n' +
      "Fix: call it in one of the session's own HTTP requests, before the response begins.",
  );
}

export function writeLost(what: string): BeanwireError {
  return new BeanwireError(
    'SESSION_WRITE_LOST',
    `${what} after the response's headers had left, so the change is lost.\n` +
      'Fix: make the change before the handler returns or begins to stream.',
  );
}
