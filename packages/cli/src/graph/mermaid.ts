import { printable } from '../terminal.js';
import { arrowsOf, beansByModule, type Graph } from './graph.js';
import { captionOf, coloursOf, headingOf } from './look.js';

/** Even in quotes, Mermaid reads HTML, Markdown, directives and icons, so punctuation is coded. */
function text(value: string): string {
  // Coded or not, `$$` starts a formula and `fa:fa-car` is an icon, unless a word joiner splits them.
  return printable(value)
    .replace(/\$(?=\$)|:(?=fa-)/g, '$&\u2060')
    .replace(/[^\p{L}\p{N} ·]/gu, (sign) => `#${sign.codePointAt(0)};`);
}

export function toMermaid(graph: Graph): string {
  const beans = beansByModule(graph);
  const scopes = [...new Set(graph.beans.map(({ scope }) => scope))];
  const lines = ['flowchart LR'];
  for (const module of graph.modules) {
    const { id } = module;
    lines.push(`  subgraph ${id}["${text(headingOf(module))}"]`);
    for (const bean of beans.get(id)!) {
      const label = captionOf(bean).map(text).join('<br>');
      lines.push(`    ${bean.id}["${label}"]:::scope${scopes.indexOf(bean.scope)}`);
    }
    lines.push('  end');
  }
  for (const { from, to, access } of arrowsOf(graph))
    lines.push(`  ${from} ${access === 'direct' ? '-->' : `-. ${access} .->`} ${to}`);
  scopes.map(coloursOf).forEach(({ fill, stroke }, index) => {
    lines.push(`  classDef scope${index} fill:${fill},stroke:${stroke},color:#111827`);
  });
  return `${lines.join('\n')}\n`;
}
