import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { counted } from '../terminal.js';
import type { Graph } from './graph.js';
import { coloursOf } from './look.js';
import { escaped, toSvg } from './svg.js';

/** Past this many edges, the direct ones are drawn faintly until a bean is chosen. */
const CROWDED = 60;
const EDGES = { direct: 'direct', proxy: 'scoped proxy', lazy: 'lazy', provider: 'provider' };

function asset(name: string): string {
  // Browsers hash a script with its line ends as \n.
  return readFileSync(new URL(`../../assets/${name}`, import.meta.url), 'utf8').replaceAll(
    '\r',
    '',
  );
}

function legend({ beans }: Graph): string {
  const scopes = [...new Set(beans.map(({ scope }) => scope))].map((scope) => {
    const { fill, stroke } = coloursOf(scope);
    return `<li><i style="background:${fill};border-color:${stroke}"></i>${escaped(scope)}</li>`;
  });
  const edges = Object.entries(EDGES).map(
    ([access, label]) =>
      `<li><svg width="28" height="8"><path class="${access}" d="M0 4H28"/></svg>${label}</li>`,
  );
  return `<ul>${scopes.join('')}</ul><ul>${edges.join('')}</ul>`;
}

/** One page that needs nothing else: its policy forbids every request, and any script but its own. */
export function toHtml(graph: Graph): string {
  const script = asset('graph.js');
  const hash = createHash('sha256').update(script).digest('base64');
  const size = `${counted(graph.beans.length, 'bean')} in ${counted(graph.modules.length, 'module')}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>${escaped(graph.root)}: beans</title>
<style>${asset('graph.css')}</style>
<body class="${graph.edges.length > CROWDED ? 'crowded' : ''}">
<header>
<h1>${escaped(graph.root)}</h1>
<p>${size} · profiles: ${escaped(graph.profiles.join(', '))}</p>
<input type="search" placeholder="Find a bean or a scope" aria-label="Find a bean or a scope">
<button id="fit">Fit</button>
</header>
<main>
${toSvg(graph)}
<aside hidden aria-live="polite"></aside>
</main>
<footer>${legend(graph)}<p>Click a bean or a module's name. Drag to move, scroll to zoom.</p></footer>
<script type="application/json" id="data">${JSON.stringify(graph).replaceAll('<', '\\u003c')}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
