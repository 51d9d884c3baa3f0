import { Repository } from 'beanwire';
import { Database } from '../database/database.js';

export interface AuditEntry {
  /** The same for all entries of one request. */
  trail: string;
  message: string;
  recordedAt: string;
}

@Repository()
export class AuditLog {
  constructor(private readonly db: Database) {}

  async append(entries: AuditEntry[]): Promise<void> {
    await this.db.query.insertInto('auditLog').values(entries).execute();
  }

  latest(limit: number): Promise<AuditEntry[]> {
    return this.db.query
      .selectFrom('auditLog')
      .select(['trail', 'message', 'recordedAt'])
      .orderBy('id', 'desc')
      .limit(limit)
      .execute();
  }

  /** Gives the number of entries that it deleted. */
  async deleteBefore(time: Date): Promise<number> {
    const { numDeletedRows } = await this.db.query
      .deleteFrom('auditLog')
      .where('recordedAt', '<', time.toISOString())
      .executeTakeFirstOrThrow();
    return Number(numDeletedRows);
  }
}
