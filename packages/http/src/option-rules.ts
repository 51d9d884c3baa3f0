import { checkOptions, type OptionRule } from 'beanwire/extension';

export const TEXT: OptionRule = ['a string', (value) => typeof value === 'string'];

export const FLAG: OptionRule = ['true or false', (value) => typeof value === 'boolean'];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function listOf(test: (entry: unknown) => boolean): (value: unknown) => boolean {
  return (value) => Array.isArray(value) && value.every(test);
}

/** The rule of an option that is an object of options. It throws for the member that is wrong. */
export function nestedOptions(
  owner: string,
  rules: Readonly<Record<string, OptionRule | undefined>>,
): OptionRule {
  return [
    'an object',
    (value) => {
      checkOptions(owner, value, rules);
      return true;
    },
  ];
}
