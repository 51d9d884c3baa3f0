/**
 * Sorts ids into layers, so that each is above what it points to, as far as cycles allow.
 * Within a layer, an id sits near those that point to it. Edges to other ids are ignored.
 */
export function layersOf(
  ids: readonly string[],
  targets: (id: string) => readonly string[],
): string[][] {
  const sources = new Map(ids.map((id): [string, string[]] => [id, []]));
  const within = (id: string): string[] => targets(id).filter((to) => to !== id && sources.has(to));
  for (const id of ids) for (const to of within(id)) sources.get(to)!.push(id);
  const waiting = new Map(ids.map((id) => [id, sources.get(id)!.length]));
  const across = new Map<string, number>();
  const pull = (id: string): number => {
    const places = sources.get(id)!.flatMap((source) => across.get(source) ?? []);
    return places.reduce((sum, place) => sum + place, 0) / (places.length || 1);
  };

  const layers: string[][] = [];
  let layer = ids.filter((id) => waiting.get(id) === 0);
  while (waiting.size > 0) {
    // Only cycles are left: break one at its earliest id.
    if (layer.length === 0) layer = [waiting.keys().next().value!];
    const pulls = new Map(layer.map((id) => [id, pull(id)]));
    layer.sort((a, b) => pulls.get(a)! - pulls.get(b)!);
    layers.push(layer);
    for (const [index, id] of layer.entries()) {
      waiting.delete(id);
      across.set(id, (index + 0.5) / layer.length);
    }
    layer = layer.flatMap(within).filter((to) => {
      const count = waiting.get(to);
      if (count !== undefined) waiting.set(to, count - 1);
      return count === 1;
    });
  }
  return layers;
}
