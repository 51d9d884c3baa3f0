import { Aspect, defineInterceptorBinding, type Invocation } from 'beanwire';
import { Database } from './database.js';

/** Runs an async method, and all that it calls, in one database transaction. */
export const Transactional = defineInterceptorBinding('Transactional');

@Aspect(Transactional)
export class TransactionAspect {
  constructor(private readonly db: Database) {}

  invoke(call: Invocation): Promise<unknown> {
    return this.db.transaction(() => call.proceed());
  }
}
