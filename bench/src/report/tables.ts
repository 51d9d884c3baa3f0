import { ratioOf, spreadOf, type Row, type Spread, type Table } from '../results.js';

/** Three significant digits: the rest is noise. */
export function figure(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function ratio({ median, low, high }: Spread): string {
  const middle = median.toPrecision(3);
  return low === high ? middle : `${middle} (${low.toFixed(2)}–${high.toFixed(2)})`;
}

/** A Markdown table, padded so that it reads in a terminal too. Figures go to the right. */
export function markdown(lines: readonly (readonly string[])[], textColumns = 1): string {
  const widths = lines[0]!.map((_, column) =>
    Math.max(3, ...lines.map((line) => line[column]!.length)),
  );
  const [head, ...body] = lines.map((line) =>
    line.map((cell, column) =>
      column < textColumns ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!),
    ),
  );
  const rule = widths.map(
    (width, column) => '-'.repeat(width - 1) + (column < textColumns ? '-' : ':'),
  );
  return [head!, rule, ...body].map((line) => `| ${line.join(' | ')} |`).join('\n');
}

export function headings({ unit, cpuUnit, absolute, rows }: Table): string[] {
  return [
    unit,
    ...(cpuUnit ? [`CPU, ${cpuUnit}`] : []),
    ...(absolute ? [] : [`÷ ${rows[0]!.name}`]),
  ];
}

export function cells({ cpuUnit, absolute, rows }: Table, row: Row): string[] {
  return [
    figure(spreadOf(row.samples).median),
    ...(cpuUnit ? [figure(spreadOf(row.cpu).median)] : []),
    ...(absolute ? [] : [row === rows[0] ? '1' : ratio(ratioOf(row, rows[0]!))]),
  ];
}

export function showTable(table: Table): string {
  return markdown([
    ['', ...headings(table)],
    ...table.rows.map((row) => [row.name, ...cells(table, row)]),
  ]);
}
