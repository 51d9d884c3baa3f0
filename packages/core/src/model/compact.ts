const EMPTY: readonly never[] = [];

/**
 * A copy to keep for an app's whole life. V8 gives an array room for 17 at its first push, and
 * moving that room from one generation to the next is much of what a large boot costs.
 */
export function compact<Item>(list: readonly Item[]): readonly Item[] {
  return list.length === 0 ? EMPTY : list.slice();
}
