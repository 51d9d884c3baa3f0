import { inspect } from 'node:util';
import type { Definition } from '../model/definition.js';
import type { Point, Site } from '../model/point.js';
import type { Problem } from '../model/problem.js';
import { tokenName, type Token } from '../model/token.js';

/** Who a message is about. A definition will do, but is not always there yet. */
export type Subject = Pick<Definition, 'title' | 'module'>;

/** A problem whose message is these lines, without the empty ones. */
export function problem(code: string, ...lines: (string | false | undefined)[]): Problem {
  return { code, message: lines.filter(Boolean).join('\n') };
}

/** A token as a message shows it: a string in quotes, anything else by its name. */
export function describeToken(token: Token): string {
  return typeof token === 'string' ? `'${token}'` : tokenName(token);
}

export function describeBean({ title, module }: Subject): string {
  return `${title} (${module.name})`;
}

/** The subject of a sentence about a point: `Checkout (OrdersModule), constructor parameter 2,`. */
export function describeSite(consumer: Subject, site: Site): string {
  if (site.kind === 'field') return `${consumer.title}.${String(site.key)}`;
  return `${describeBean(consumer)}, ${siteName(site)},`;
}

/** A point's place within its bean: `constructor parameter 2`, `field mailer`. */
export function siteName(site: Site): string {
  switch (site.kind) {
    case 'parameter':
      return `${site.method ? '' : 'constructor '}parameter ${site.index + 1}`;
    case 'field':
      return `field ${String(site.key)}`;
    case 'entry':
      return `inject entry ${site.index + 1}`;
    case 'receiver':
      return 'its configuration';
    case 'alias':
      return 'useExisting';
    case 'tie':
      return site.reason;
  }
}

/** What a point asks for: `Dao with @Qualifier('fast')`. */
export function describeWanted({ token, filters }: Point): string {
  const type = token === undefined ? 'a bean' : describeToken(token);
  return filters.length === 0 ? type : `${type} with ${filters.map((f) => f.text).join(' ')}`;
}

/** Any value, short enough for one line. */
export function describeValue(value: unknown): string {
  return inspect(value, {
    depth: 0,
    maxStringLength: 60,
    maxArrayLength: 5,
    breakLength: Infinity,
  });
}

export function describeError(error: unknown): string {
  return error instanceof Error ? error.message : describeValue(error);
}

/** `a, b and c`. */
export function listed(items: readonly string[], word = 'and'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}`;
}

const MOST_ITEMS = 10;

/** `a, b, c`, cut short where it would bury the rest of a message. */
export function abridged(items: readonly string[]): string {
  const shown = items.slice(0, MOST_ITEMS).join(', ');
  return items.length > MOST_ITEMS ? `${shown} and ${items.length - MOST_ITEMS} more` : shown;
}

/** Whether a bean's name comes from a class that a minifier seems to have renamed. */
export function looksMinified({ nameOrigin, baseName }: Definition): boolean {
  return nameOrigin === 'class' && baseName.length <= 2;
}
