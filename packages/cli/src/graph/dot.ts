import { printable } from '../terminal.js';
import { arrowsOf, beansByModule, type Graph } from './graph.js';
import { captionOf, coloursOf, headingOf } from './look.js';

/** In a label, Graphviz reads `\N` and its kin as escapes, and `&lt;` as an entity. */
function text(value: string): string {
  return printable(value).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}

export function toDot(graph: Graph): string {
  const beans = beansByModule(graph);
  const lines = [
    'digraph beans {',
    '  graph [rankdir=LR, fontname=Helvetica, style=rounded, color="#94a3b8"];',
    '  node [shape=box, style="rounded,filled", fontname=Helvetica];',
    '  edge [fontname=Helvetica, fontsize=10];',
  ];
  for (const module of graph.modules) {
    const { id } = module;
    lines.push(`  subgraph cluster_${id} {`, `    label="${text(headingOf(module))}";`);
    for (const bean of beans.get(id)!) {
      const { fill, stroke } = coloursOf(bean.scope);
      const label = captionOf(bean).map(text).join('\\n');
      lines.push(`    ${bean.id} [label="${label}", fillcolor="${fill}", color="${stroke}"];`);
    }
    lines.push('  }');
  }
  for (const { from, to, access } of arrowsOf(graph)) {
    const style = access === 'proxy' ? 'dashed' : 'dotted';
    lines.push(
      `  ${from} -> ${to}${access === 'direct' ? '' : ` [style=${style}, label=${access}]`};`,
    );
  }
  return `${lines.join('\n')}\n}\n`;
}
