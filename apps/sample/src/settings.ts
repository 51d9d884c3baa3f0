import { ConfigModule, defineConfig } from 'beanwire';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { Email, Password } from './users/user.js';

export const SERVER = defineConfig(
  z.object({
    PORT: z
      .string()
      .regex(/^\d+$/, 'Give a number')
      .transform(Number)
      .pipe(z.int().max(65_535))
      .default(3000),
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

export const SESSIONS = defineConfig(
  z.object({ REDIS_URL: z.url({ protocol: /^(rediss?|unix)$/ }).optional() }),
  'SESSIONS',
);

export const ADMIN = defineConfig(
  z
    .object({ ADMIN_EMAIL: Email.optional(), ADMIN_PASSWORD: Password.optional() })
    .refine((it) => !it.ADMIN_EMAIL === !it.ADMIN_PASSWORD, {
      error: 'Set both ADMIN_EMAIL and ADMIN_PASSWORD, or neither',
    }),
  'ADMIN',
);

export const SettingsModule = ConfigModule.forRoot({
  configs: [SERVER, DATABASE, SESSIONS, ADMIN],
});
