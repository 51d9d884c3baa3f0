import { SourceEditor } from './source-editor.js';
import { entriesOf, isString, type Syntax } from './syntax.js';

/** A class to import into a module's file, and the list that it belongs in. */
export interface Registration {
  readonly list: 'imports' | 'controllers' | 'providers';
  readonly className: string;
  readonly importPath: string;
}

/** Gives the text of a module's file with the class added. Throws the reason if that is not safe. */
export function register(source: string, { list, className, importPath }: Registration): string {
  const editor = new SourceEditor(source);
  if (editor.outline.names.has(className)) throw new Error(`it already uses the name ${className}`);
  editor.addImport(className, importPath);

  const call = moduleCall(editor.outline.top);
  const [metadata] = call.children;
  if (metadata === undefined) editor.insert(call.start + 1, `{ ${list}: [${className}] }`);
  else if (metadata.text === '{') addToList(editor, metadata, list, className);
  else throw new Error('the argument of its @Module is not an object literal');
  return editor.toString();
}

/** The brackets after `@Module`, or after `@beanwire.Module`. */
function moduleCall(top: readonly Syntax[]): Syntax {
  const calls = top.filter((node, index) => {
    const before = (distance: number): string | undefined => top[index - distance]?.text;
    const decorates = before(2) === '@' || (before(2) === '.' && before(4) === '@');
    return node.text === '(' && before(1) === 'Module' && decorates;
  });
  if (calls.length === 1) return calls[0]!;
  throw new Error(calls.length === 0 ? 'it has no @Module' : `it has ${calls.length} modules`);
}

function addToList(editor: SourceEditor, metadata: Syntax, list: string, className: string): void {
  const properties = entriesOf(metadata);
  const index = properties.findLastIndex(([key]) => key && keyOf(key) === list);
  // A spread or a computed key may hold the same list, and one of the two would silently be lost.
  if (properties.slice(index + 1).some(([key]) => key?.text === '...' || key?.text === '['))
    throw new Error(`its ${list} may come from a spread or a computed key`);
  if (index < 0) return editor.append(metadata, `${list}: [${className}]`);

  const [key, colon, ...value] = properties[index]!;
  const [first, second] = value;
  if (colon === undefined) return editor.insert(key!.end, `: [...${list}, ${className}]`);
  if (first?.text === '[' && (!second || second.text === 'as' || second.text === 'satisfies'))
    return editor.append(first, className);
  // A comma between `<` and `>` ends no property, but only a compiler could tell.
  if (!first || colon.text !== ':' || value.some(({ text }) => text === '<'))
    throw new Error(`its ${list} are not a plain list`);
  editor.insert(first.start, '[...');
  editor.insert(value.at(-1)!.end, `, ${className}]`);
}

function keyOf(key: Syntax): string {
  return isString(key) ? key.text.slice(1, -1) : key.text;
}
