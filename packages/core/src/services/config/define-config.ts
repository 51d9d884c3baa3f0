import type { StandardSchemaV1 } from '@standard-schema/spec';
import { explainMissing } from '../../declare/built-ins.js';
import { BeanwireError } from '../../errors/beanwire-error.js';
import { token, type NamedToken } from '../../model/token.js';

/** A token for settings, with the schema that makes them from the environment. */
export interface ConfigToken<T = unknown> extends NamedToken<T> {
  readonly schema: StandardSchemaV1<unknown, T>;
}

/** The type of a config's settings, for annotating a point: `ConfigOf<typeof SERVER>`. */
export type ConfigOf<Config> = Config extends ConfigToken<infer T> ? T : never;

/**
 * Makes a token for what a Standard Schema gives when it is applied to the environment. List it in
 * `ConfigModule.forRoot`. `name` is what messages and the graph call it.
 */
export function defineConfig<T>(
  schema: StandardSchemaV1<unknown, T>,
  name = 'Config',
): ConfigToken<T> {
  if (!isSchema(schema)) {
    throw new BeanwireError(
      'INVALID_OPTIONS',
      'defineConfig needs a Standard Schema, such as z.object({ PORT: z.coerce.number() }).',
    );
  }
  const config = Object.assign(token<T>(name), { schema });
  explainMissing(config, 'list it in ConfigModule.forRoot({ configs: [ … ] })');
  return config;
}

export function isConfigToken(value: unknown): value is ConfigToken {
  return isSchema((value as Partial<ConfigToken> | undefined)?.schema);
}

function isSchema(value: unknown): boolean {
  const standard = (value as Partial<StandardSchemaV1> | undefined)?.['~standard'];
  return typeof standard?.validate === 'function';
}
