import { entriesOf, isString, outline, type Outline, type Syntax } from './syntax.js';

/** Adds to a TypeScript file in the file's own style. It only ever inserts. */
export class SourceEditor {
  readonly outline: Outline;
  private readonly newline: string;
  private readonly insertions: { at: number; text: string }[] = [];

  constructor(private readonly source: string) {
    this.outline = outline(source);
    this.newline = /\r\n|\n|\r/.exec(source)?.[0] ?? '\n';
  }

  insert(at: number, text: string): void {
    this.insertions.push({ at, text });
  }

  /** Adds an entry at the end of an array or object literal. */
  append(list: Syntax, entry: string): void {
    const last = list.children.at(-1);
    if (last === undefined) return this.fill(list, entry);
    const starts = entriesOf(list).map(([first]) => first!.start);
    const lastStart = starts.findLast((start) => this.startsLine(start));
    const trailingComma = last.text === ',';
    if (lastStart === undefined)
      return this.insert(last.end, trailingComma ? ` ${entry},` : `, ${entry}`);
    if (!trailingComma) this.insert(last.end, ',');
    const line = `${this.indentAt(lastStart)}${entry}${trailingComma ? ',' : ''}`;
    this.insert(this.afterComments(last.end), this.newline + line);
  }

  /** Adds `import { name } from 'path'` after the last import. */
  addImport(name: string, path: string): void {
    const { top } = this.outline;
    const start = top.findLastIndex(
      ({ text }, index) =>
        text === 'import' &&
        !['(', '.'].includes(top[index + 1]?.text ?? '') &&
        top[index + 2]?.text !== '=',
    );
    let end = start < 0 ? -1 : top.findIndex((node, index) => index > start && isString(node));
    const quote = top[end]?.text[0] ?? "'";
    const literal = quote + path.replaceAll(quote, `\\${quote}`) + quote;
    if (end < 0) {
      const line = `import { ${name} } from ${literal};`;
      return this.insert(top[0]?.start ?? 0, line + this.newline);
    }
    if (['with', 'assert'].includes(top[end + 1]?.text ?? '') && top[end + 2]?.text === '{')
      end += 2;
    const semicolon = top[end + 1]?.text === ';' ? ';' : '';
    const at = this.afterComments(top[semicolon ? end + 1 : end]!.end);
    const gap = /^\s*import \{\w/m.test(this.source) ? '' : ' ';
    this.insert(at, `${this.newline}import {${gap}${name}${gap}} from ${literal}${semicolon}`);
  }

  toString(): string {
    let result = '';
    let copied = 0;
    for (const { at, text } of this.insertions.toSorted((a, b) => a.at - b.at)) {
      result += this.source.slice(copied, at) + text;
      copied = at;
    }
    return result + this.source.slice(copied);
  }

  /** Gives an empty list its first entry. */
  private fill(list: Syntax, entry: string): void {
    const close = list.end - 1;
    if (this.startsLine(close)) {
      const step = /^[ \t]+(?=[^\s*])/m.exec(this.source)?.[0] ?? '  ';
      const indent = this.indentAt(close);
      return this.insert(close - indent.length, `${indent}${step}${entry},${this.newline}`);
    }
    if (list.text === '[') return this.insert(list.start + 1, entry);
    this.insert(list.start + 1, close === list.start + 1 ? ` ${entry} ` : ` ${entry}`);
  }

  private lineUpTo(offset: number): string {
    const before = this.source.slice(0, offset);
    return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
  }

  private startsLine(offset: number): boolean {
    return this.lineUpTo(offset).trim() === '';
  }

  private indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.lineUpTo(offset))![0];
  }

  /** Skips the comments on the rest of the line, which belong to what is before them. */
  private afterComments(offset: number): number {
    const next = this.outline.comments.find(({ start }) => start >= offset);
    if (next && /^[ \t]*$/.test(this.source.slice(offset, next.start)))
      return this.afterComments(next.end);
    return offset + (/^[ \t]+(?=[\r\n])/.exec(this.source.slice(offset))?.[0].length ?? 0);
  }
}
