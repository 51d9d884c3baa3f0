import { Module } from 'beanwire';
import { DatabaseHealth } from './database.health.js';
import { Database } from './database.js';
import { TransactionAspect } from './transactional.js';

@Module({ providers: [Database, DatabaseHealth, TransactionAspect], exports: [Database] })
export class DatabaseModule {}
