import { token, type NamedToken } from 'beanwire';
import { defineBuiltIn } from 'beanwire/extension';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type {
  CanActivate,
  ExceptionFilter,
  Interceptor,
  PipeTransform,
} from './pipeline/contracts.js';

/** The current Fastify request. Every module sees it. */
export const REQUEST: NamedToken<FastifyRequest> = token('REQUEST');
/** The current Fastify reply. Every module sees it. */
export const REPLY: NamedToken<FastifyReply> = token('REPLY');

defineBuiltIn(REQUEST, { scope: 'request' });
defineBuiltIn(REPLY, { scope: 'request' });

/** Provide a guard under this token, in any module, to put it before every route. */
export const APP_GUARD: NamedToken<CanActivate> = token('APP_GUARD');
/** Provide an interceptor under this token, in any module, to put it around every handler. */
export const APP_INTERCEPTOR: NamedToken<Interceptor> = token('APP_INTERCEPTOR');
/** Provide a pipe under this token, in any module, to pass every route's input through it. */
export const APP_PIPE: NamedToken<PipeTransform> = token('APP_PIPE');
/** Provide a filter under this token, in any module, to offer it every route's errors. */
export const APP_FILTER: NamedToken<ExceptionFilter> = token('APP_FILTER');
