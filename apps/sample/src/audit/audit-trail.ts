import { PreDestroy, RequestScope } from 'beanwire';
import { randomUUID } from 'node:crypto';
import { AuditLog, type AuditEntry } from './audit-log.js';

/**
 * What one request did. Singletons inject it like any other bean, and always reach the current
 * request's. It is saved when the request ends, so it outlives a rollback, an error or an abort.
 */
@RequestScope()
export class AuditTrail {
  readonly id = randomUUID();
  readonly #entries: AuditEntry[] = [];

  constructor(private readonly log: AuditLog) {}

  record(message: string): void {
    this.#entries.push({ trail: this.id, message, recordedAt: new Date().toISOString() });
  }

  @PreDestroy()
  async flush(): Promise<void> {
    if (this.#entries.length > 0) await this.log.append(this.#entries);
  }
}
