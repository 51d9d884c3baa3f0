import type { AnyNode, Function as FunctionNode } from 'acorn';
import { loadAcorn } from './load-acorn.cjs';

export interface ParameterName {
  readonly name: string;
  /** It is a property's name, which minifiers keep, and not a variable's, which they change. */
  readonly stable: boolean;
}

interface Signature {
  readonly names: readonly (ParameterName | undefined)[];
  /** It hands all its arguments to `super`, as the constructors that compilers generate do. */
  readonly forwards: boolean;
}

const parsed = new WeakMap<object, Signature | undefined>();

/** Reads a class's own constructor, or a method, from its source. `undefined` if there is none. */
export function signatureOf(code: object): Signature | undefined {
  if (!parsed.has(code)) parsed.set(code, parseSignature(Function.prototype.toString.call(code)));
  return parsed.get(code);
}

export function parseSignature(source: string): Signature | undefined {
  // A class or a function is an expression; a method only parses inside an object literal.
  const node = parse(`(${source}\n)`) ?? parse(`({${source}\n})`);
  const callable = node && callableIn(node);
  if (!callable) return undefined;
  const steps = nodesIn(callable.body);
  return {
    names: callable.params.map((parameter) => nameOf(parameter, steps)),
    forwards:
      callable.params.every(({ type }) => type === 'RestElement') &&
      steps.some(
        (step) =>
          step.type === 'CallExpression' &&
          step.callee.type === 'Super' &&
          step.arguments[0]?.type === 'SpreadElement',
      ),
  };
}

function parse(source: string): AnyNode | undefined {
  const acorn = loadAcorn();
  try {
    return acorn.parseExpressionAt(source, 0, {
      ecmaVersion: 'latest',
      allowImportExportEverywhere: true,
      allowSuperOutsideMethod: true,
      checkPrivateFields: false,
    });
  } catch {
    return undefined; // Native or bound code, or syntax that is newer than the parser.
  }
}

function callableIn(node: AnyNode): FunctionNode | undefined {
  switch (node.type) {
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return node;
    case 'ClassExpression':
      return node.body.body.map(callableIn).find((found) => found !== undefined);
    case 'MethodDefinition':
      return node.kind === 'constructor' ? node.value : undefined;
    case 'ObjectExpression':
      return node.properties[0]?.type === 'Property'
        ? callableIn(node.properties[0].value)
        : undefined;
    default:
      return undefined;
  }
}

/**
 * The nodes of a body in source order, without nested functions and classes. A minifier folds
 * statements into conditions, loops and returns, so an assignment may stand at any depth.
 */
function nodesIn(body: AnyNode): AnyNode[] {
  const nodes: AnyNode[] = [];
  const pending = [body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (/Function|Class/.test(node.type)) continue;
    nodes.push(node);
    for (const child of Object.values(node).flat()) if (isNode(child)) pending.push(child);
  }
  return nodes.toSorted((a, b) => a.start - b.start);
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value;
}

function nameOf(parameter: AnyNode, steps: readonly AnyNode[]): ParameterName | undefined {
  const variable = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
  if (variable.type !== 'Identifier') return undefined;
  for (const step of steps) {
    if (step.type !== 'AssignmentExpression') continue;
    const { left, right } = step;
    if (right.type !== 'Identifier' || right.name !== variable.name) continue;
    if (left.type !== 'MemberExpression' || left.object.type !== 'ThisExpression') continue;
    const { property, computed } = left;
    if (property.type === 'PrivateIdentifier') return { name: property.name, stable: false };
    if (property.type === 'Identifier' && !computed) return { name: property.name, stable: true };
  }
  return { name: variable.name, stable: false };
}
