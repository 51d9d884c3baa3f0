import { ApplicationScope, Inject, PostConstruct, PreDestroy, type ConfigOf } from 'beanwire';
import type { Kysely } from 'kysely';
import { AsyncLocalStorage } from 'node:async_hooks';
import { DATABASE } from '../settings.js';
import { connect } from './connect.js';
import { migrate } from './migrate.js';
import type { Tables } from './tables.js';

/** Application-scoped, so that the shop and its admin mount share one connection. */
@ApplicationScope()
export class Database {
  readonly #connection: Kysely<Tables>;
  readonly #transaction = new AsyncLocalStorage<Kysely<Tables>>();

  constructor(@Inject(DATABASE) settings: ConfigOf<typeof DATABASE>) {
    this.#connection = connect(settings.DATABASE_FILE);
  }

  /** Where a query starts: in the caller's transaction, if there is one. */
  get query(): Kysely<Tables> {
    return this.#transaction.getStore() ?? this.#connection;
  }

  /** Commits if `work` succeeds, and rolls back if it throws. A nested call joins the outer one. */
  async transaction<T>(work: () => T | Promise<T>): Promise<T> {
    if (this.#transaction.getStore()) return work();
    return this.#connection
      .transaction()
      .execute(async (transaction) => this.#transaction.run(transaction, work));
  }

  @PostConstruct()
  async open(): Promise<void> {
    await migrate(this.#connection);
  }

  @PreDestroy()
  async close(): Promise<void> {
    await this.#connection.destroy();
  }
}
