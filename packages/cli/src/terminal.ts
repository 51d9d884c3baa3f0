import { inspect, stripVTControlCharacters, styleText } from 'node:util';

type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';

/** Styles text. Printing takes the style off again where colour is not wanted. */
export function paint(style: Style, text: string): string {
  return styleText(style, text, { validateStream: false });
}

function write(stream: NodeJS.WriteStream, text: string): void {
  const coloured = !process.env['NO_COLOR'] && stream.isTTY && stream.hasColors();
  stream.write(`${coloured ? text : stripVTControlCharacters(text)}\n`);
}

/** Writes a command's result. */
export function print(text: string): void {
  write(process.stdout, text);
}

/** Writes what is not the result, so that a redirected result stays clean. */
export function note(text: string): void {
  write(process.stderr, text);
}

export function printError(code: string, message: string): void {
  note(`${paint('red', code)}  ${message}`);
}

export function printWarning(code: string, message: string): void {
  note(`${paint('yellow', `warning ${code}`)}  ${message}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : inspect(error);
}

/** Spells out control characters, so that a name can neither add a line nor drive the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Lines up cells in columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const lengthOf = (cell: string): number => stripVTControlCharacters(cell).length;
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, lengthOf(cell))));
  const pad = (cell: string, column: number): string =>
    cell + ' '.repeat(widths[column]! - lengthOf(cell));
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
