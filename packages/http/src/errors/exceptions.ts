import { HttpException, titleOf } from './http-exception.js';

type ExceptionClass = new (response?: string | object, options?: ErrorOptions) => HttpException;

function withStatus(status: number): ExceptionClass {
  return class extends HttpException {
    constructor(response: string | object = titleOf(status), options?: ErrorOptions) {
      super(response, status, options);
    }
  };
}

/** Answers with 400. */
export class BadRequestException extends withStatus(400) {}
/** Answers with 401. */
export class UnauthorizedException extends withStatus(401) {}
/** Answers with 402. */
export class PaymentRequiredException extends withStatus(402) {}
/** Answers with 403. */
export class ForbiddenException extends withStatus(403) {}
/** Answers with 404. */
export class NotFoundException extends withStatus(404) {}
/** Answers with 405. */
export class MethodNotAllowedException extends withStatus(405) {}
/** Answers with 406. */
export class NotAcceptableException extends withStatus(406) {}
/** Answers with 408. */
export class RequestTimeoutException extends withStatus(408) {}
/** Answers with 409. */
export class ConflictException extends withStatus(409) {}
/** Answers with 410. */
export class GoneException extends withStatus(410) {}
/** Answers with 412. */
export class PreconditionFailedException extends withStatus(412) {}
/** Answers with 413. */
export class PayloadTooLargeException extends withStatus(413) {}
/** Answers with 415. */
export class UnsupportedMediaTypeException extends withStatus(415) {}
/** Answers with 418. */
export class ImATeapotException extends withStatus(418) {}
/** Answers with 421. */
export class MisdirectedException extends withStatus(421) {}
/** Answers with 422. */
export class UnprocessableEntityException extends withStatus(422) {}
/** Answers with 429. */
export class TooManyRequestsException extends withStatus(429) {}
/** Answers with 500. */
export class InternalServerErrorException extends withStatus(500) {}
/** Answers with 501. */
export class NotImplementedException extends withStatus(501) {}
/** Answers with 502. */
export class BadGatewayException extends withStatus(502) {}
/** Answers with 503. */
export class ServiceUnavailableException extends withStatus(503) {}
/** Answers with 504. */
export class GatewayTimeoutException extends withStatus(504) {}
/** Answers with 505. */
export class HttpVersionNotSupportedException extends withStatus(505) {}
