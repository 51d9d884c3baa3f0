import { printable } from '../terminal.js';
import type { GraphBean, GraphModule } from './graph.js';

export interface Colours {
  readonly fill: string;
  readonly stroke: string;
}

const BY_SCOPE = new Map<string, Colours>([
  ['singleton', { fill: '#e0edff', stroke: '#3b74c4' }],
  ['application', { fill: '#e2e8f0', stroke: '#475569' }],
  ['prototype', { fill: '#fef9c3', stroke: '#a16207' }],
  ['request', { fill: '#d3f8df', stroke: '#15803d' }],
  ['session', { fill: '#ffe0c2', stroke: '#c2410c' }],
  ['websocket', { fill: '#eedcff', stroke: '#7e22ce' }],
]);
const CUSTOM_SCOPE: Colours = { fill: '#ffdbe8', stroke: '#be185d' };

export function coloursOf(scope: string): Colours {
  return BY_SCOPE.get(scope) ?? CUSTOM_SCOPE;
}

/** The two lines of a bean's box. The scope is spelt out, for readers who see no colour. */
export function captionOf({ name, title, scope, role }: GraphBean): [string, string] {
  // A name that only repeats the class or token says nothing; any other is what a qualifier would ask for.
  const isPlain = name.toLowerCase() === title.toLowerCase() || title === `'${name}'`;
  const kind = isPlain ? role : title;
  return [
    printable(isPlain ? title : name),
    printable(kind === 'injectable' ? scope : `${scope} · ${kind}`),
  ];
}

/** A module that the root and a mount both import is drawn twice, and the two must be told apart. */
export function headingOf({ name, mount }: GraphModule): string {
  if (mount === undefined) return name;
  return mount === name ? `${name} (mounted)` : `${name} (${mount})`;
}
