import type { RedisClientType } from 'redis';

/** A client of the Redis that the arguments name. With none, sessions stay in memory. */
export async function connectRedis(): Promise<RedisClientType | undefined> {
  const url = process.argv.find((argument) => argument.startsWith('redis://'));
  if (!url) return undefined;
  const { createClient } = await import('redis');
  const client: RedisClientType = createClient({ url });
  await client.connect();
  return client;
}
