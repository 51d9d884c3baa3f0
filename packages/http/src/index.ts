export { createApp, type App, type AppOptions } from './app.js';
export {
  Body,
  Cookies,
  createParamDecorator,
  Headers,
  Ip,
  Param,
  Query,
  Req,
  Res,
} from './declare/parameter-decorators.js';
export {
  Catch,
  SetMetadata,
  UseFilters,
  UseGuards,
  UseInterceptors,
  UsePipes,
} from './declare/pipeline-decorators.js';
export {
  All,
  Controller,
  Delete,
  Get,
  Head,
  Header,
  HttpCode,
  Options,
  Patch,
  Post,
  Put,
  Redirect,
  ResponseSchema,
} from './declare/route-decorators.js';
export {
  BadGatewayException,
  BadRequestException,
  ConflictException,
  ForbiddenException,
  GatewayTimeoutException,
  GoneException,
  HttpVersionNotSupportedException,
  ImATeapotException,
  InternalServerErrorException,
  MethodNotAllowedException,
  MisdirectedException,
  NotAcceptableException,
  NotFoundException,
  NotImplementedException,
  PayloadTooLargeException,
  PaymentRequiredException,
  PreconditionFailedException,
  RequestTimeoutException,
  ServiceUnavailableException,
  TooManyRequestsException,
  UnauthorizedException,
  UnprocessableEntityException,
  UnsupportedMediaTypeException,
} from './errors/exceptions.js';
export { HttpException } from './errors/http-exception.js';
export { HttpStatus } from './errors/http-status.js';
export { ParseFilePipe } from './files/parse-file-pipe.js';
export { StreamableFile } from './files/streamable-file.js';
export { UploadedFile, UploadedFiles, UploadedStream } from './files/upload-decorators.js';
export { UploadLimits } from './files/upload-limits.js';
export { HealthController } from './health/health-controller.js';
export { HealthIndicator } from './health/health-indicator.js';
export { HealthModule, type HealthOptions } from './health/health-module.js';
export { HttpModule } from './http-module.js';
export { ApiDoc, type ApiDocOptions } from './openapi/api-doc.js';
export type { OpenApiOptions } from './openapi/options.js';
export type { HttpOptions } from './options.js';
export type {
  ArgumentMetadata,
  CanActivate,
  ExceptionFilter,
  ExecutionContext,
  Interceptor,
  Next,
  PipeTransform,
} from './pipeline/contracts.js';
export {
  DefaultValuePipe,
  ParseArrayPipe,
  ParseBoolPipe,
  ParseDatePipe,
  ParseEnumPipe,
  ParseFloatPipe,
  ParseIntPipe,
  ParseUUIDPipe,
} from './pipeline/parse-pipes.js';
export { Sse, SseSignal } from './sse/decorators.js';
export type { SseEvent } from './sse/format-event.js';
export type { CookieOptions, SessionOptions } from './session/options.js';
export {
  redisSessionStore,
  type RedisSessionStoreOptions,
} from './session/redis/redis-session-store.js';
export { Session } from './session/session.js';
export type { SessionLease, SessionStore, SessionTerms } from './session/store.js';
export { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, APP_PIPE, REPLY, REQUEST } from './tokens.js';
export {
  ConnectedSocket,
  MessageBody,
  OnConnect,
  OnDisconnect,
  SubscribeMessage,
  WebSocketGateway,
} from './websocket/decorators.js';
export { GatewaySocket } from './websocket/gateway-socket.js';
export type { FastifyReply, FastifyRequest } from 'fastify';
