/** HTML that is safe to send. Only `markup` makes it, so text cannot pass for it. */
class Markup {
  constructor(readonly source: string) {}
}

export type { Markup };

export type Fragment = Markup | string | false | undefined | readonly Fragment[];

/** A template tag that escapes every value but other markup. */
export function markup(literals: TemplateStringsArray, ...values: Fragment[]): Markup {
  return new Markup(literals.map((literal, index) => literal + sourceOf(values[index])).join(''));
}

function sourceOf(fragment: Fragment): string {
  if (fragment instanceof Markup) return fragment.source;
  if (Array.isArray(fragment)) return fragment.map(sourceOf).join('');
  const text = fragment ? (fragment as string) : '';
  return String(text).replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function separated(fragments: readonly Fragment[], separator: string): Fragment {
  return fragments.map((fragment, index) => [index > 0 && separator, fragment]);
}
