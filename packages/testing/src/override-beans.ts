import type { Definition, Draft, Extension } from 'beanwire/extension';
import { ambiguousOverride, unmatchedOverride } from './override-problems.js';
import type { BeanOverride, Target } from './override.js';

/** Swaps the recipes of the overridden beans, in every container, before anything is planned. */
export function overrideBeans(overrides: readonly BeanOverride[]): Extension {
  const unmatched = new Set(overrides);
  const drafts: Draft[] = [];
  return {
    rewrite(draft) {
      drafts.push(draft);
      // All are matched before any is applied, because applying one hides the bean's class.
      const matches = overrides.map((override) => [override, match(override, draft)] as const);
      for (const [override, found] of matches) {
        if (found.length > 0) unmatched.delete(override);
        if (found.length > 1 && !areOneClass(override, found))
          draft.problem(ambiguousOverride(override, found, draft.names()));
        for (const definition of found) draft.replace(definition, override.recipe);
      }
    },
    check(_plan, report) {
      for (const override of unmatched) report.problem(unmatchedOverride(override, drafts));
    },
  };
}

function match(target: Target, draft: Draft): Definition[] {
  const { token, name, method } = target;
  let found = draft.definitions.filter(({ types }) => types.includes(token));
  if (name !== undefined) {
    const names = draft.names();
    found = found.filter((definition) => names.get(definition) === name);
  }
  found = prefer(found, ({ builtIn }) => !builtIn);
  return prefer(found, (definition) =>
    method === 'overrideProvider' ? definition.token === token : isExactly(target, definition),
  );
}

function prefer(all: Definition[], test: (definition: Definition) => boolean): Definition[] {
  const preferred = all.filter(test);
  return preferred.length > 0 ? preferred : all;
}

/** One guard class may be several beans: a global one, and one for each module that names it. */
function areOneClass(target: Target, found: readonly Definition[]): boolean {
  const { method, token } = target;
  return (
    method !== 'overrideProvider' &&
    typeof token === 'function' &&
    found.every((definition) => isExactly(target, definition))
  );
}

function isExactly({ token }: Target, { token: own, blueprint: { source } }: Definition): boolean {
  if (own === token) return true;
  if (source.kind === 'class') return source.type === token;
  return (
    source.kind === 'value' && Object.getPrototypeOf(source.value ?? {})?.constructor === token
  );
}
