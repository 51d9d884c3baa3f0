import {
  CamelCasePlugin,
  CompiledQuery,
  Kysely,
  SqliteAdapter,
  SqliteDialect,
  SqliteDriver,
  type DatabaseConnection,
} from 'kysely';
import Libsql from 'libsql';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Tables } from './tables.js';

/** Opens a SQLite file, or `:memory:`. Kysely lends its one connection to one caller at a time. */
export function connect(file: string): Kysely<Tables> {
  const database = openFile(file);
  const dialect = new SqliteDialect({ database });
  dialect.createDriver = () => new LockingDriver({ database });
  dialect.createAdapter = () => new AtomicMigrations();
  return new Kysely({ dialect, plugins: [new CamelCasePlugin()] });
}

function openFile(file: string): Libsql.Database {
  try {
    mkdirSync(dirname(file), { recursive: true });
    const database = new Libsql(file);
    database.exec('pragma busy_timeout = 5000; pragma foreign_keys = on');
    return database;
  } catch (cause) {
    throw new Error(`Cannot open the database at ${file}. Check DATABASE_FILE.`, { cause });
  }
}

/** Takes the write lock up front, so that processes on one file queue instead of failing midway. */
class LockingDriver extends SqliteDriver {
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('begin immediate'));
  }
}

/** SQLite can roll back a half-done migration, but Kysely does not ask it to by default. */
class AtomicMigrations extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}
