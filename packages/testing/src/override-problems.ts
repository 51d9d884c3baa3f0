import { BeanwireError, type Problem } from 'beanwire';
import { nearest, tokenName, type Definition, type Draft } from 'beanwire/extension';
import { describeOverride, describeToken, type Target } from './override.js';

const CODE = 'INVALID_OVERRIDE';

export function ambiguousOverride(
  target: Target,
  found: readonly Definition[],
  names: ReadonlyMap<Definition, string>,
): Problem {
  const beans = found.map((one) => `${names.get(one)} (${one.module.name})`).join(', ');
  const named = { ...target, method: 'overrideProvider', name: names.get(found[0]!) } as const;
  const fix =
    target.name === undefined
      ? `name one, as in ${describeOverride(named)}`
      : 'give them different names, or override the module of the one that you mean';
  const message = `${describeOverride(target)} matches ${found.length} beans: ${beans}.\nFix: ${fix}.`;
  return { code: CODE, message };
}

export function unmatchedOverride(target: Target, drafts: readonly Draft[]): Problem {
  const message = `${describeOverride(target)} matches no bean.\n${explain(target, drafts)}`;
  return { code: CODE, message };
}

function explain({ token, name }: Target, drafts: readonly Draft[]): string {
  const hasType = ({ types }: Definition): boolean => types.includes(token);
  const off = drafts
    .flatMap(({ inactive }) => inactive)
    .find((one) => hasType(one) && (name === undefined || one.name === name));
  if (off) {
    return `${off.title} (${off.module.name}) is inactive.\nFix: activate it with withProfiles(), or drop the override.`;
  }

  const definitions = drafts.flatMap((draft) => draft.definitions);
  const names = definitions.filter(hasType).map((one) => one.name);
  if (names.length > 0) return `The beans of that type are named ${names.join(', ')}.`;

  const tokens = new Map(definitions.flatMap(({ types }) => types).map((t) => [tokenName(t), t]));
  const written = tokenName(token);
  if (tokens.has(written)) {
    return `Another token has that name: ${describeToken(tokens.get(written)!)}.\nFix: import the very token that the module provides.`;
  }
  const near = nearest(written, tokens.keys());
  return near === undefined
    ? 'Fix: import the module that has it. To add a bean, list it in the providers of createTestingModule.'
    : `Did you mean ${describeToken(tokens.get(near)!)}?`;
}

export function unmatchedModule(name: string, imported: readonly string[]): Problem {
  const near = nearest(name, imported);
  const hint = imported.includes(name)
    ? 'Fix: pass the class that is imported. Each call of a method like forRoot() makes another module.'
    : near === undefined
      ? 'Fix: drop the override.'
      : `Did you mean ${near}?`;
  return { code: CODE, message: `overrideModule(${name}) matches no imported module.\n${hint}` };
}

export function invalidModuleOverride(): BeanwireError {
  return new BeanwireError(
    CODE,
    'overrideModule() and useModule() each need a module class or a dynamic module.',
  );
}
