import { readProvider } from '../declare/read-provider.js';
import type { Definition } from '../model/definition.js';
import type { ModuleNode } from '../model/module.js';
import { collects } from '../model/point.js';
import type { Token } from '../model/token.js';
import type { Extension } from './extension-points.js';

/** Makes a value bean in `module` for each required token that no bean has and an extension gives. */
export function supplyMissing(
  definitions: readonly Definition[],
  module: ModuleNode,
  extensions: readonly Extension[],
): Map<Token, Definition> {
  const supplied = new Map<Token, Definition>();
  if (!extensions.some((extension) => extension.supplyMissing !== undefined)) return supplied;

  const settled = new Set(definitions.flatMap(({ types }) => types));
  for (const point of definitions.flatMap(({ blueprint }) => blueprint.points)) {
    const { token } = point;
    if (token === undefined || settled.has(token)) continue;
    if (point.optional || point.pinned || collects(point)) continue;
    settled.add(token);
    let useValue: unknown;
    for (const extension of extensions) {
      if (useValue === undefined) useValue = extension.supplyMissing?.(token);
    }
    if (useValue === undefined) continue;
    const [definition] = readProvider(module, { provide: token, useValue });
    // With its superclasses as types, it would compete with real beans at other points.
    supplied.set(token, { ...definition, types: [token] });
    module.exportedTokens.push(token);
  }
  return supplied;
}
