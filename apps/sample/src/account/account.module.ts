import { Module } from 'beanwire';
import { AuthModule } from '../auth/auth.module.js';
import { UsersModule } from '../users/users.module.js';
import { AccountController } from './account.controller.js';
import { FirstAdmin } from './first-admin.js';

@Module({
  imports: [AuthModule, UsersModule],
  controllers: [AccountController],
  providers: [FirstAdmin],
})
export class AccountModule {}
