import { beansByModule, type Graph, type GraphBean } from './graph.js';
import { layersOf } from './layers.js';
import { captionOf, headingOf } from './look.js';

export interface Box {
  x: number;
  y: number;
  readonly width: number;
  readonly height: number;
}

/** The most characters that a line of a box shows. */
export const MAX_CAPTION = 36;
/** The page's text is monospaced, so that its width is known without a browser. */
const CHARACTER = { title: 7.9, detail: 6.1 };
const BEAN = { height: 42, padding: 12, gapX: 14, gapY: 30 };
const MODULE = { heading: 36, padding: 14, gapX: 32, gapY: 48 };
/** About that of a browser window. */
const ASPECT = 1.7;

/**
 * Gives a box to every module and bean, by id, with consumers above what they use. A general layout
 * library would add megabytes to every install, and draws a few hundred beans as one long ribbon.
 */
export function layOut(graph: Graph): { boxes: Map<string, Box>; width: number; height: number } {
  const beans = beansByModule(graph);
  const moduleOf = new Map(graph.beans.map(({ id, module }) => [id, module]));
  const uses = new Map([
    ...graph.beans.map(({ id }): [string, string[]] => [id, []]),
    ...graph.modules.map(({ id, imports }): [string, string[]] => [id, [...imports]]),
  ]);
  for (const { from, to } of graph.edges) {
    uses.get(from)!.push(to);
    uses.get(moduleOf.get(from)!)!.push(moduleOf.get(to)!);
  }

  const boxes = new Map(graph.beans.map((bean) => [bean.id, beanBox(bean)]));
  const layered = (items: readonly { id: string }[]): Box[][] =>
    layersOf(items.map(({ id }) => id).reverse(), (id) => uses.get(id)!).map((layer) =>
      layer.map((id) => boxes.get(id)!),
    );
  for (const module of graph.modules) {
    const { id } = module;
    const inside = arrange(layered(beans.get(id)!), BEAN);
    const heading = widthOf(headingOf(module), CHARACTER.title);
    const width = Math.max(inside.width, heading) + 2 * MODULE.padding;
    const height = MODULE.heading + (inside.height && inside.height + MODULE.padding);
    boxes.set(id, { x: 0, y: 0, width, height });
    for (const bean of beans.get(id)!) boxes.get(bean.id)!.x += (width - inside.width) / 2;
  }

  const size = arrange(layered(graph.modules), MODULE);
  for (const { id, module } of graph.beans) {
    boxes.get(id)!.x += boxes.get(module)!.x;
    boxes.get(id)!.y += boxes.get(module)!.y + MODULE.heading;
  }
  return { boxes, ...size };
}

function widthOf(text: string, character: number): number {
  // East Asian characters and emoji take two cells.
  const shown = text.slice(0, MAX_CAPTION).replace(/[\u2e80-\ud7ff\uff00-\uff60]/g, '..');
  return Math.ceil(shown.length * character);
}

function beanBox(bean: GraphBean): Box {
  const [title, detail] = captionOf(bean);
  const text = Math.max(widthOf(title, CHARACTER.title), widthOf(detail, CHARACTER.detail));
  return { x: 0, y: 0, width: text + 2 * BEAN.padding, height: BEAN.height };
}

/** Places each layer on a centred row. Long layers wrap, and very many layers share rows. */
function arrange(
  layers: readonly Box[][],
  { gapX, gapY }: { gapX: number; gapY: number },
): { width: number; height: number } {
  const area = layers.flat().reduce((sum, b) => sum + (b.width + gapX) * (b.height + gapY), 0);
  const limit = Math.sqrt(area * ASPECT) * 1.15;
  const lengthOf = (row: readonly Box[]): number =>
    row.reduce((sum, box) => sum + box.width + gapX, -gapX);
  const heightOf = (row: readonly Box[]): number => Math.max(...row.map((box) => box.height));
  const wrap = (boxes: readonly Box[], length: number): Box[][] => {
    const rows: Box[][] = [];
    for (const box of boxes) {
      const row = rows.at(-1);
      if (row && lengthOf([...row, box]) <= length) row.push(box);
      else rows.push([box]);
    }
    return rows;
  };

  let rows = layers.flatMap((layer) => wrap(layer, Math.max(limit * 1.3, 480)));
  const tallness = rows.reduce((sum, row) => sum + heightOf(row) + gapY, 0);
  if (rows.length > 5 && tallness > limit) rows = wrap(layers.flat(), limit);

  const width = Math.max(0, ...rows.map(lengthOf));
  let y = 0;
  for (const row of rows) {
    let x = (width - lengthOf(row)) / 2;
    for (const box of row) {
      [box.x, box.y] = [x, y];
      x += box.width + gapX;
    }
    y += heightOf(row) + gapY;
  }
  return { width, height: Math.max(0, y - gapY) };
}
