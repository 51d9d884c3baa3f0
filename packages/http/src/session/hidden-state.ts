import { loadAcorn } from './load-acorn.cjs';

const known = new WeakMap<object, string | undefined>();

/**
 * Why copying the fields of `instance`, or of the instances of a prototype, would lose state: the
 * end of a sentence that begins with "it". `undefined` if nothing would be lost.
 */
export function hiddenState(instance: unknown): string | undefined {
  if (typeof instance !== 'object' || instance === null) return 'is not an object';
  const [saves, restores] = ['saveState' in instance, 'restoreState' in instance];
  if (saves !== restores) return 'has only one of saveState() and restoreState(state)';
  if (saves) return undefined;
  for (let next: object | null = instance; next; next = Reflect.getPrototypeOf(next)) {
    const type = Object.hasOwn(next, 'constructor') && next.constructor;
    if (typeof type !== 'function' || type === Object) continue;
    if (!known.has(type))
      known.set(type, hiddenBy(type.name, Function.prototype.toString.call(type)));
    if (known.get(type)) return known.get(type);
  }
  return undefined;
}

function hiddenBy(name: string, source: string): string | undefined {
  if (/^function \w*\(\) \{ \[native code\] \}$/.test(source))
    return `keeps its contents in a ${name}, not in fields`;
  const fields = source.includes('#') ? privateFields(source) : [];
  return fields.length > 0 ? `has private fields (${fields.join(', ')})` : undefined;
}

function privateFields(source: string): string[] {
  try {
    const node = loadAcorn().parseExpressionAt(source, 0, {
      ecmaVersion: 'latest',
      allowImportExportEverywhere: true,
      checkPrivateFields: false,
    });
    if (node.type !== 'ClassExpression') return [];
    return node.body.body.flatMap((member) =>
      member.type === 'PropertyDefinition' &&
      !member.static &&
      member.key.type === 'PrivateIdentifier'
        ? [`#${member.key.name}`]
        : [],
    );
  } catch {
    // Syntax that is newer than the parser. Better to refuse a private method than to miss a field.
    return [...new Set(source.match(/(?<=this\.)#[\w$]+/g))];
  }
}
