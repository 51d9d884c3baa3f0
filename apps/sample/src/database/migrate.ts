import { Migrator, type Kysely } from 'kysely';
import * as openTheShop from './migrations/001-open-the-shop.js';
import type { Tables } from './tables.js';

// Add to the end. A migration that has been released is never edited.
const MIGRATIONS = { '001-open-the-shop': openTheShop };

/** Brings a database up to date. One that a newer release has migrated is refused. */
export async function migrate(db: Kysely<Tables>): Promise<void> {
  const provider = { getMigrations: async () => MIGRATIONS };
  const { error } = await new Migrator({ db, provider }).migrateToLatest();
  if (error) throw error;
}
