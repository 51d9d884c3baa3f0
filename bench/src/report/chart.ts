import { ratioOf, type Results, type Table } from '../results.js';

const CHARTED = [
  'request',
  'many-routes',
  'quiet-start',
  'singleton',
  'pipeline',
  'session-memory',
  'session-redis',
  'lookup-prototype',
  'boot',
  'startup',
];

const WIDTH = 800;
const MARGIN = 20;
const BARS_FROM = 210;
const LONGEST_BAR = 500;
const LINE = 22;

/**
 * A bar for each contender's median ratio, and a line between its quartiles. Absolute figures would
 * show the machine's drift, and could put two close contenders in the wrong order.
 */
export function drawChart({ node, tables }: Results): string {
  const parts: string[] = [];
  let y = MARGIN;
  for (const table of tables.filter(({ id }) => CHARTED.includes(id))) {
    parts.push(`<g transform="translate(0 ${y})">`, ...drawTable(table), '</g>');
    y += (table.rows.length + 2) * LINE;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y}" width="${WIDTH}" height="${y}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1f2933">`,
    `<title>beanwire beside its peers, on Node ${node}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}

function drawTable({ title, better, rows }: Table): string[] {
  const bars = rows.map((row) => ({ name: row.name, ...ratioOf(row, rows[0]!) }));
  const largest = Math.max(...bars.map(({ high }) => high));
  const x = (value: number): number => BARS_FROM + Math.round((value / largest) * LONGEST_BAR);
  const direction = better === 'higher' ? 1 : -1;
  const lines = bars
    .toSorted((a, b) => direction * (b.median - a.median))
    .flatMap(({ name, median, low, high }, index) => {
      const top = (index + 1) * LINE;
      const colour = name.startsWith('beanwire') ? '#1a7f5a' : '#b8c2cc';
      return [
        `<text x="${BARS_FROM - 8}" y="${top + 13}" text-anchor="end">${escape(name)}</text>`,
        `<rect x="${BARS_FROM}" y="${top}" width="${x(median) - BARS_FROM}" height="17" fill="${colour}"/>`,
        `<path d="M${x(low)} ${top + 8.5}H${x(high)}" stroke="#1f2933"/>`,
        `<text x="${x(high) + 6}" y="${top + 13}">${median.toFixed(2)}</text>`,
      ];
    });
  const measure = `${better === 'higher' ? 'throughput' : 'time'} ÷ ${rows[0]!.name}`;
  const note = `<tspan font-weight="normal" fill="#616e7c"> · ${escape(measure)}, ${better} is better</tspan>`;
  return [`<text x="${MARGIN}" y="13" font-weight="bold">${escape(title)}${note}</text>`, ...lines];
}

function escape(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
