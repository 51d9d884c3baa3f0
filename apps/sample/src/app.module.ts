import { Module } from 'beanwire';
import { HealthModule } from 'beanwire/http';
import { SettingsModule } from './settings.js';
import { StorefrontModule } from './storefront/storefront.module.js';
import { UsersModule } from './users/users.module.js';

@Module({ imports: [SettingsModule, HealthModule, UsersModule, StorefrontModule] })
export class AppModule {}

export const mounts = {};
