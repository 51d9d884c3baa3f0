import { Aspect, defineInterceptorBinding, Logger, Order, type Invocation } from 'beanwire';

/** Logs how long an async method took, and whether it failed. Arguments stay out of the log. */
export const Logged = defineInterceptorBinding('Logged');

@Aspect(Logged)
@Order(1) // Outermost, so that the time includes the commit of a transaction.
export class LoggingAspect {
  constructor(private readonly log: Logger) {}

  async invoke(call: Invocation): Promise<unknown> {
    const started = performance.now();
    let outcome = 'failed';
    try {
      const result = await call.proceed();
      outcome = 'succeeded';
      return result;
    } finally {
      const ms = Math.round(performance.now() - started);
      this.log.info({ ms }, `${call.target.constructor.name}.${call.method} ${outcome}`);
    }
  }
}
