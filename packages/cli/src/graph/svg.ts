import { printable } from '../terminal.js';
import type { Graph, GraphBean, GraphEdge, GraphModule } from './graph.js';
import { layOut, MAX_CAPTION, type Box } from './layout.js';
import { captionOf, coloursOf, headingOf } from './look.js';

const MARGIN = 24;

/** Text for an HTML element or a quoted attribute. */
export function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function caption(text: string): string {
  const cut = text.slice(0, MAX_CAPTION - 1).replace(/[\ud800-\udbff]$/, '');
  return escaped(text.length > MAX_CAPTION ? `${cut}…` : text);
}

export function toSvg(graph: Graph): string {
  const { boxes, width, height } = layOut(graph);
  const view = [-MARGIN, -MARGIN, width + 2 * MARGIN, height + 2 * MARGIN].join(' ');
  return [
    `<svg id="graph" viewBox="${view}" aria-label="Modules and beans">`,
    '<marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0 8 4 0 8z"/></marker>',
    ...graph.modules.map((module) => drawFrame(boxes.get(module.id)!)),
    ...graph.edges.map((edge) => drawEdge(edge, boxes.get(edge.from)!, boxes.get(edge.to)!)),
    ...graph.modules.map((module) => drawHeading(module, boxes.get(module.id)!)),
    ...graph.beans.map((bean) => drawBean(bean, boxes.get(bean.id)!)),
    '</svg>',
  ].join('\n');
}

function drawFrame({ x, y, width, height }: Box): string {
  return `<rect class="frame" x="${x}" y="${y}" width="${width}" height="${height}" rx="10"/>`;
}

function drawHeading(module: GraphModule, { x, y }: Box): string {
  return `<text id="${module.id}" class="module" tabindex="0" x="${x + 14}" y="${y + 23}">${caption(headingOf(module))}</text>`;
}

function drawBean(bean: GraphBean, { x, y, width, height }: Box): string {
  const { fill, stroke } = coloursOf(bean.scope);
  const [title, detail] = captionOf(bean);
  return [
    `<g id="${bean.id}" class="bean" tabindex="0" transform="translate(${x} ${y})">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="${width}" height="${height}" rx="6" fill="${fill}" stroke="${stroke}"/>`,
    `<text x="${width / 2}" y="18">${caption(title)}</text>`,
    `<text x="${width / 2}" y="33" class="detail">${caption(detail)}</text></g>`,
  ].join('');
}

function drawEdge({ access }: GraphEdge, from: Box, to: Box): string {
  // Each end leans towards the other, which keeps a busy bean's arrowheads apart.
  const lean = Math.tanh((to.x + to.width / 2 - from.x - from.width / 2) / 400) * 0.4;
  const x1 = from.x + from.width * (from === to ? 0.3 : 0.5 + lean);
  const x2 = to.x + to.width * (from === to ? 0.7 : 0.5 - lean);
  const leavesUp = to.y + to.height < from.y;
  const entersDown = to.y > from.y + from.height;
  const y1 = leavesUp ? from.y : from.y + from.height;
  const y2 = entersDown ? to.y : to.y + to.height;
  const bend = Math.min(120, Math.max(leavesUp || entersDown ? 16 : 28, Math.abs(y2 - y1) / 2));
  const points = [x1, y1 + (leavesUp ? -bend : bend), x2, y2 + (entersDown ? -bend : bend), x2, y2];
  const path = `M${Math.round(x1)} ${Math.round(y1)}C${points.map(Math.round).join(' ')}`;
  return `<path class="edge ${access}" d="${path}"/>`;
}
