import { Module } from 'beanwire';
import { AuditModule } from '../audit/audit.module.js';
import { DatabaseModule } from '../database/database.module.js';
import { GroupsService } from './groups.service.js';
import { UsersService } from './users.service.js';

@Module({
  imports: [DatabaseModule, AuditModule],
  providers: [UsersService, GroupsService],
  exports: [UsersService, GroupsService],
})
export class UsersModule {}
