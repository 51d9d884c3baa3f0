import { BeanwireError } from 'beanwire';
import { http } from '../node-http.js';

/** One failing field of a request. */
export interface FieldError {
  /** Keys joined by dots, as in `items.0.quantity`. Empty for the value as a whole. */
  readonly path: string;
  readonly message: string;
}

/** An error that is meant for the client. It is answered with its status, as a problem document. */
export class HttpException extends BeanwireError {
  /** @param response The document's `detail`, or an object of members to add to it. */
  constructor(
    private readonly response: string | object,
    readonly status: number,
    options?: ErrorOptions,
  ) {
    super('HTTP_EXCEPTION', messageOf(response, status), options);
    this.name = new.target.name;
  }

  getStatus(): number {
    return this.status;
  }

  getResponse(): string | object {
    return this.response;
  }
}

export function titleOf(status: number): string {
  return http.STATUS_CODES[status] ?? 'Error';
}

function messageOf(response: string | object, status: number): string {
  if (typeof response === 'string') return response;
  const { detail, message } = (response ?? {}) as { detail?: unknown; message?: unknown };
  return [detail, message].find((text) => typeof text === 'string') ?? titleOf(status);
}
