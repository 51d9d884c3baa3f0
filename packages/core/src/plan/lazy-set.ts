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
