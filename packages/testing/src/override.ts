import { BeanwireError, type Token } from 'beanwire';
import { tokenName, type Recipe } from 'beanwire/extension';

/** The beans that an override is meant for. */
export interface Target {
  readonly method: `override${'Provider' | 'Guard' | 'Interceptor' | 'Pipe' | 'Filter'}`;
  readonly token: Token;
  readonly name?: string;
}

export interface BeanOverride extends Target {
  readonly recipe: Recipe;
}

/** The call as the test wrote it. Throws if it has no token. */
export function describeOverride({ method, token, name }: Target): string {
  if (token === undefined || token === null) {
    throw new BeanwireError(
      'INVALID_OVERRIDE',
      `${method} needs a token, and got ${String(token)}.`,
    );
  }
  return `${method}(${describeToken(token)}${name === undefined ? '' : `, { name: '${name}' }`})`;
}

export function describeToken(token: Token): string {
  return typeof token === 'string' ? `'${token}'` : tokenName(token);
}
