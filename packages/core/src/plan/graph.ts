// Walks keep stacks of their own, because a chain of beans can be deeper than the call stack.

/** `starts` and all that they lead to, nearest first. */
export function closure<Node>(
  starts: Iterable<Node>,
  next: (node: Node) => Iterable<Node>,
): Set<Node> {
  const found = new Set(starts);
  for (const node of found) for (const other of next(node)) found.add(other);
  return found;
}

interface Visit<Node> {
  readonly node: Node;
  readonly successors: readonly Node[];
  /** Its place on the stack of nodes that have no component yet. */
  readonly place: number;
  lowest: number;
  followed: number;
}

/** The place of a node that has its component: above any real one, and still a small integer to V8. */
const DONE = 2 ** 30 - 1;

/** Tarjan's strongly connected components, each after those that it leads to. */
export function components<Node>(
  nodes: Iterable<Node>,
  next: (node: Node) => readonly Node[],
): Node[][] {
  const found: Node[][] = [];
  const places = new Map<Node, number>();
  const open: Node[] = [];
  const path: Visit<Node>[] = [];
  const enter = (node: Node): void => {
    const place = open.push(node) - 1;
    places.set(node, place);
    path.push({ node, successors: next(node), place, lowest: place, followed: 0 });
  };

  for (const start of nodes) {
    if (!places.has(start)) enter(start);
    while (path.length > 0) {
      const visit = path[path.length - 1]!;
      if (visit.followed < visit.successors.length) {
        const successor = visit.successors[visit.followed++]!;
        const place = places.get(successor);
        if (place === undefined) enter(successor);
        else visit.lowest = Math.min(visit.lowest, place);
        continue;
      }
      path.pop();
      if (visit.lowest < visit.place) {
        const parent = path[path.length - 1]!;
        parent.lowest = Math.min(parent.lowest, visit.lowest);
      } else {
        const members = open.splice(visit.place).toReversed();
        for (const member of members) places.set(member, DONE);
        found.push(members);
      }
    }
  }
  return found;
}
