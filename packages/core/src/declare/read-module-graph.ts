import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import type { ModuleRef } from './module-decorator.js';
import { ModuleReader } from './read-module.js';

/** Everything that one container declares, active or not. */
export interface ModuleGraph {
  readonly root: ModuleNode;
  /** Imports before their importers. */
  readonly modules: ModuleNode[];
  /** In registration order: module by module, providers before controllers. */
  readonly definitions: Definition[];
  /** What wrongly written providers were meant to be. */
  readonly refused: Definition[];
}

interface Visit {
  readonly reader: ModuleReader;
  readonly imports: readonly ModuleRef[];
  /** The node that each of `imports` became, as far as they have been visited. */
  readonly nodes: ModuleNode[];
}

/** Reads a module and all that it imports. `replace` may put another module in the place of any. */
export function readModuleGraph(
  root: ModuleRef,
  replace: (ref: ModuleRef) => ModuleRef,
): ModuleGraph {
  const known = new Map<ModuleRef, ModuleNode>();
  // A stack of our own, because a chain of imports can be deeper than the call stack.
  const stack: Visit[] = [];
  const enter = (listed: ModuleRef): ModuleNode => {
    const ref = replace(listed);
    let node = known.get(ref);
    if (!node) {
      const reader = new ModuleReader(ref);
      known.set(ref, (node = reader.node));
      stack.push({ reader, imports: reader.imports(), nodes: [] });
    }
    return node;
  };

  const graph: ModuleGraph = { root: enter(root), modules: [], definitions: [], refused: [] };
  for (let visit = stack.at(-1); visit; visit = stack.at(-1)) {
    const { reader, imports, nodes } = visit;
    const next = imports[nodes.length];
    if (next) {
      nodes.push(enter(next));
      continue;
    }
    stack.pop();
    for (const node of new Set(nodes)) reader.node.imports.push(node);
    reader.exports(nodesByRef(visit));
    graph.modules.push(reader.node);
    reader.readBeans(graph.definitions);
    reader.refused.forEach((definition) => graph.refused.push(definition));
  }
  return graph;
}

/** A dynamic module can be exported as its object or as its class. */
function nodesByRef({ imports, nodes }: Visit): Map<ModuleRef, ModuleNode[]> {
  const byRef = new Map<ModuleRef, ModuleNode[]>();
  const add = (key: ModuleRef, node: ModuleNode): void => {
    const known = byRef.get(key);
    if (!known) byRef.set(key, [node]);
    else if (!known.includes(node)) known.push(node);
  };
  imports.forEach((ref, index) => {
    add(ref, nodes[index]!);
    if (typeof ref !== 'function') add(ref.module, nodes[index]!);
  });
  return byRef;
}
