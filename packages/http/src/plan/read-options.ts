import { BeanwireError } from 'beanwire';
import type { Definition, Draft } from 'beanwire/extension';
import { HTTP_OPTIONS } from '../http-module.js';
import { checkHttpOptions, type HttpOptions } from '../options.js';

/** The definition that one container's `HttpModule` added, if it has one. */
export function findOptions(draft: Draft): Definition | undefined {
  const found = draft.definitions.filter(({ token }) => token === HTTP_OPTIONS);
  if (found.length > 1) {
    draft.problem({
      code: 'INVALID_OPTIONS',
      message: `${draft.root.name} and its imports configure HttpModule ${found.length} times.\nFix: keep one, with all of the options.`,
    });
  }
  return found[0];
}

/** The options, if they are known before any bean is built: those of `forRootAsync` are not. */
export function earlyOptions(
  draft: Draft,
  definition: Definition | undefined,
  mount: string | undefined,
): HttpOptions | undefined {
  if (!definition) return {};
  const { source } = definition.blueprint;
  if (source.kind !== 'value') return undefined;
  try {
    checkHttpOptions(source.value as HttpOptions, mount);
    return source.value as HttpOptions;
  } catch (error) {
    if (!(error instanceof BeanwireError)) throw error;
    draft.problem({ code: error.code, message: error.message });
    return undefined;
  }
}
