import type { ModuleRef } from 'beanwire';
import { createApp } from 'beanwire/http';
import { announce, logging } from './serve.js';

export async function serveBeanwire(root: ModuleRef): Promise<void> {
  const app = await createApp(root, logging ? {} : { logger: false });
  announce(await app.listen({ port: 0 }));
}
