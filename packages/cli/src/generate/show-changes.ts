import { paint } from '../terminal.js';
import { shown, type Changes } from './changes.js';

/** One line for each file; with `contents`, each is followed by the lines that change. */
export function showChanges({ created, edited }: Changes, contents = false): string {
  const files = [...created].map(([path, content]) => [
    `${paint('green', 'create')} ${shown(path)}`,
    ...(contents && typeof content === 'string' ? linesOf(content).map(added) : []),
  ]);
  if (edited)
    files.push([
      `${paint('yellow', 'update')} ${shown(edited.path)}`,
      ...(contents ? difference(linesOf(edited.before), linesOf(edited.after)) : []),
    ]);
  return files.map((lines) => lines.join('\n')).join(contents ? '\n\n' : '\n');
}

function linesOf(text: string): string[] {
  return text.trim().split(/\r\n|\n|\r/);
}

function added(line: string): string {
  return paint('green', `+ ${line}`.trimEnd());
}

/** An edit only inserts, so each old line is in the new text, in order: whole, or added to. */
function difference(before: readonly string[], after: readonly string[]): string[] {
  const lines: string[] = [];
  let next = 0;
  for (const line of after) {
    const old = before[next];
    if (line === old) {
      next++;
      continue;
    }
    if (old?.trim() && isAddedTo(old, line)) lines.push(paint('red', `- ${before[next++]}`));
    lines.push(added(line));
  }
  return lines;
}

function isAddedTo(old: string, line: string): boolean {
  if (old.search(/\S/) !== line.search(/\S/) || old.trim()[0] !== line.trim()[0]) return false;
  let matched = 0;
  for (let index = 0; index < line.length; index++) if (line[index] === old[matched]) matched++;
  return matched === old.length;
}
