import { Module } from 'beanwire';
import { DatabaseModule } from '../database/database.module.js';
import { AuditLog } from './audit-log.js';
import { AuditTrail } from './audit-trail.js';

@Module({
  imports: [DatabaseModule],
  providers: [AuditLog, AuditTrail],
  exports: [AuditLog, AuditTrail],
})
export class AuditModule {}
