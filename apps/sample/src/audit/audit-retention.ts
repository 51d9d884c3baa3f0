import { Cron, Injectable } from 'beanwire';
import { AuditLog } from './audit-log.js';
import { AuditTrail } from './audit-trail.js';

const KEEP_MS = 90 * 24 * 60 * 60 * 1000;

@Injectable()
export class AuditRetention {
  constructor(
    private readonly log: AuditLog,
    private readonly audit: AuditTrail, // Each run has a request scope, and so a trail of its own.
  ) {}

  @Cron('0 3 * * *', { timeZone: 'UTC' })
  async prune(): Promise<void> {
    const count = await this.log.deleteBefore(new Date(Date.now() - KEEP_MS));
    this.audit.record(`old audit entries pruned: ${count}`);
  }
}
