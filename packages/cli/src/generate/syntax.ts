import { tokenizer, tokTypes } from 'acorn';

/** A token, or a pair of brackets with all that is between them. */
export interface Syntax {
  /** A token's text; for a pair of brackets, the opening one. */
  readonly text: string;
  readonly start: number;
  end: number;
  readonly children: Syntax[];
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Outline {
  readonly top: readonly Syntax[];
  readonly comments: readonly Span[];
  /** Every identifier in the code. */
  readonly names: ReadonlySet<string>;
}

const CLOSERS = new Map([
  [tokTypes.parenL, tokTypes.parenR],
  [tokTypes.bracketL, tokTypes.bracketR],
  [tokTypes.braceL, tokTypes.braceR],
  [tokTypes.dollarBraceL, tokTypes.braceR],
]);
const CLOSING = new Set(CLOSERS.values());

/**
 * Nests the tokens of a TypeScript file by their brackets. That is enough to tell code from
 * comments and strings and to find a list, and it needs no compiler. Throws a `SyntaxError`.
 */
export function outline(source: string): Outline {
  const file: Syntax = { text: '', start: 0, end: source.length, children: [] };
  const open = [{ node: file, closer: tokTypes.eof }];
  const comments: Span[] = [];
  const names = new Set<string>();
  const lineOf = (offset: number): number => source.slice(0, offset).split('\n').length;

  // Two things are not JavaScript's tokens: `@`, and the `!` of `total! / 2`, after which `/` would
  // start a regular expression. Their stand-ins are as long, so offsets hold.
  const tokens = tokenizer(source.replaceAll('@', '~').replace(/(?<=[\w)\]])!(?= \/ )/g, ' '), {
    ecmaVersion: 'latest',
    onComment: (_block, _text, start, end) => comments.push({ start, end }),
  });
  for (const { type, start, end } of tokens) {
    const { node: parent, closer } = open.at(-1)!;
    if (type === closer) {
      open.pop()!.node.end = end;
      continue;
    }
    const isText = type === tokTypes.template || type === tokTypes.invalidTemplate;
    const node: Syntax = {
      text: isText ? '`' : source.slice(start, end),
      start,
      end,
      children: [],
    };
    if (CLOSING.has(type))
      throw new SyntaxError(`the "${node.text}" on line ${lineOf(start)} closes nothing`);
    parent.children.push(node);
    if (type === tokTypes.name) names.add(node.text);
    if (CLOSERS.has(type)) open.push({ node, closer: CLOSERS.get(type)! });
  }
  const { node: unclosed } = open.at(-1)!;
  if (unclosed !== file)
    throw new SyntaxError(`the "${unclosed.text}" on line ${lineOf(unclosed.start)} is not closed`);
  return { top: file.children, comments, names };
}

/** The comma-separated entries between a pair of brackets. */
export function entriesOf({ children }: Syntax): Syntax[][] {
  const entries: Syntax[][] = [[]];
  for (const child of children) {
    if (child.text === ',') entries.push([]);
    else entries.at(-1)!.push(child);
  }
  return entries.filter((entry) => entry.length > 0);
}

export function isString({ text }: Syntax): boolean {
  return text.startsWith("'") || text.startsWith('"');
}
