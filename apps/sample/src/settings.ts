import { ConfigModule, defineConfig } from 'beanwire';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';

export const SERVER = defineConfig(
  z.object({
    PORT: z.coerce.number().int().min(0).max(65_535).default(3000),
    HOST: z.string().min(1).default('127.0.0.1'),
  }),
  'SERVER',
);

export const DATABASE = defineConfig(
  z.object({
    DATABASE_FILE: z
      .string()
      .min(1)
      .default(fileURLToPath(new URL('../data/shop.db', import.meta.url))),
  }),
  'DATABASE',
);

export const SettingsModule = ConfigModule.forRoot({ configs: [SERVER, DATABASE] });
