import { Inject, Injectable, Logger, PostConstruct, PreDestroy, type ConfigOf } from 'beanwire';
import { HealthIndicator, redisSessionStore, type SessionStore } from 'beanwire/http';
import type { RedisClientType } from 'redis';
import { SESSIONS } from '../settings.js';

/** Where sessions live: in Redis if `REDIS_URL` is set, and otherwise in this process's memory. */
@Injectable('sessions')
export class SessionStorage extends HealthIndicator {
  #client?: RedisClientType;

  constructor(
    @Inject(SESSIONS) private readonly settings: ConfigOf<typeof SESSIONS>,
    private readonly log: Logger,
  ) {
    super();
  }

  createStore(): SessionStore | undefined {
    return this.#client && redisSessionStore({ client: this.#client });
  }

  async check(): Promise<void> {
    await this.#client?.ping();
  }

  @PostConstruct()
  async connect(): Promise<void> {
    const url = this.settings.REDIS_URL;
    if (url === undefined) return;
    const { createClient } = await import('redis');
    // A wrong address fails the boot. Once it has worked, a lost connection is tried again.
    const reconnectStrategy = (): number | false => (this.#client ? 500 : false);
    const client: RedisClientType = createClient({ url, socket: { reconnectStrategy } });
    client.on('error', (error: Error) => this.log.warn(`Redis (REDIS_URL): ${error.message}`));
    await client.connect();
    this.#client = client;
  }

  @PreDestroy()
  disconnect(): void {
    this.#client?.destroy();
  }
}
