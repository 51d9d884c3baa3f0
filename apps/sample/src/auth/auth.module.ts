import { Module } from 'beanwire';
import { AuditModule } from '../audit/audit.module.js';
import { UsersModule } from '../users/users.module.js';
import { AuthService } from './auth.service.js';
import { Identity } from './identity.js';

@Module({
  imports: [AuditModule, UsersModule],
  providers: [AuthService, Identity],
  exports: [AuthService],
})
export class AuthModule {}
