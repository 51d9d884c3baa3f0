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

/** A set that is worked out only as far as questions about it need. */
export class LazySet<Member extends object | symbol> {
  readonly known = new Set<Member>();
  readonly #rest: Iterator<Member>;

  constructor(members: Iterator<Member>) {
    this.#rest = members;
  }

  /** Adds the next member and returns it. `undefined` means that `known` is complete. */
  grow(): Member | undefined {
    const step = this.#rest.next();
    if (step.done) return undefined;
    this.known.add(step.value);
    return step.value;
  }

  complete(): ReadonlySet<Member> {
    while (this.grow());
    return this.known;
  }
}

/** Whether two sets share a member, at the cost of the smaller. */
export function overlap(a: ReadonlySet<unknown>, b: ReadonlySet<unknown>): boolean {
  if (a.size > b.size) return overlap(b, a);
  for (const member of a) if (b.has(member)) return true;
  return false;
}
