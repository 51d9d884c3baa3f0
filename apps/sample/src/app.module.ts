import { EventsModule, Module, ScheduleModule } from 'beanwire';
import { HealthModule, HttpModule } from 'beanwire/http';
import { AccountModule } from './account/account.module.js';
import { AdminModule } from './admin/admin.module.js';
import { AspectsModule } from './aspects/aspects.module.js';
import { AuditRetention } from './audit/audit-retention.js';
import { AuditModule } from './audit/audit.module.js';
import { FeedModule } from './feed/feed.module.js';
import { OrdersModule } from './orders/orders.module.js';
import { SessionStorage } from './sessions/session-storage.js';
import { SessionsModule } from './sessions/sessions.module.js';
import { SettingsModule } from './settings.js';
import { StorefrontModule } from './storefront/storefront.module.js';

@Module({
  imports: [
    SettingsModule,
    HttpModule.forRootAsync({
      imports: [SessionsModule],
      inject: [SessionStorage],
      useFactory: (storage: SessionStorage) => ({
        session: { store: storage.createStore() },
        openapi: { title: 'Bean & Wire' },
      }),
    }),
    EventsModule,
    ScheduleModule,
    HealthModule,
    AspectsModule,
    AuditModule,
    AccountModule,
    OrdersModule,
    FeedModule,
    StorefrontModule,
  ],
  // Not in AuditModule, which the admin mount imports too: the job is to run once.
  providers: [AuditRetention],
})
export class AppModule {}

export const mounts = { '/admin': AdminModule };
