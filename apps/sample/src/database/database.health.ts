import { Injectable } from 'beanwire';
import { HealthIndicator } from 'beanwire/http';
import { Database } from './database.js';

@Injectable('database')
export class DatabaseHealth extends HealthIndicator {
  constructor(private readonly db: Database) {
    super();
  }

  async check(): Promise<void> {
    await this.db.query.selectFrom('products').select('id').limit(1).execute();
  }
}
