import type { StandardSchemaV1 } from '@standard-schema/spec';
import { BeanwireError } from '../../errors/beanwire-error.js';
import type { ConfigToken } from './define-config.js';
import { hideValues } from './hide-values.js';
import type { Environment } from './read-environment.js';

export type Settings = ReadonlyMap<ConfigToken, unknown>;

/** Applies each schema. Throws one error for all that is wrong, with no value in it. */
export async function validateConfigs(
  configs: Iterable<ConfigToken>,
  environment: Environment,
): Promise<Settings> {
  const settings = new Map<ConfigToken, unknown>();
  const faults = new Set<string>();
  for (const config of configs) {
    const input = Object.fromEntries([...environment].map(([name, { value }]) => [name, value]));
    try {
      const result = await config.schema['~standard'].validate(input);
      if (!result.issues) settings.set(config, result.value);
      else for (const issue of result.issues) faults.add(describe(config, issue, environment));
    } catch (error) {
      // Neither its message nor a `cause`: `JSON.parse` and `new URL` both quote their input.
      const kind = error instanceof Error ? error.name : 'something';
      faults.add(`${config.name}: its schema threw ${kind}. Make it report an issue instead.`);
    }
  }
  if (faults.size === 0) return settings;
  const heading = `${faults.size} problem${faults.size === 1 ? '' : 's'} with the settings:`;
  throw new BeanwireError('INVALID_CONFIG', [heading, ...faults].join('\n- '));
}

function describe(
  config: ConfigToken,
  { path, message }: StandardSchemaV1.Issue,
  environment: Environment,
): string {
  const step = path?.[0];
  const name = step === undefined ? undefined : String(typeof step === 'object' ? step.key : step);
  const variable = name === undefined ? undefined : environment.get(name);
  if (name !== undefined && !variable) return `${name} is not set.`;

  const others = [...environment.values()].map(({ value }) => value);
  const reason = hideValues(message, variable?.value, others);
  if (!variable) return `${config.name}: ${reason}`;
  return `${name} (${variable.origin})${variable.value === '' ? ' is empty' : ''}: ${reason}`;
}
