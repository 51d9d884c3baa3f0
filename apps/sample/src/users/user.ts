import { z } from 'zod';

export const Email = z.string().trim().toLowerCase().max(254).pipe(z.email());
export const Password = z.string().min(10, 'Use at least 10 characters').max(200);

export const NewUser = z.object({
  name: z
    .string()
    .trim()
    .min(1, 'Give a name')
    .max(60)
    .refine((name) => !/[\p{Cc}\p{Cs}]/u.test(name), 'Use printable characters'),
  email: Email,
  password: Password,
});
export type NewUser = z.infer<typeof NewUser>;

export const Credentials = z.object({ email: Email, password: z.string().max(200) });
export type Credentials = z.infer<typeof Credentials>;

export const Group = z.enum(['customers', 'admins']);
export type Group = z.infer<typeof Group>;

export const User = z.object({
  id: z.int(),
  name: z.string(),
  email: z.string(),
  groups: z.array(Group),
});
export type User = z.infer<typeof User>;
