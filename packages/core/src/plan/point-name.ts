import { signatureOf, type ParameterName } from '../declare/parameter-names.js';
import type { Point } from '../model/point.js';

/** The name of a field or a parameter. For a parameter, this parses its function's source. */
export function nameOfPoint({ site }: Point): ParameterName | undefined {
  if (site.kind === 'parameter')
    return signatureOf(site.method?.code ?? site.owner)?.names[site.index];
  if (site.kind !== 'field' || typeof site.key !== 'string') return undefined;
  return { name: site.key, stable: true };
}

/** The name that a bean could match. A minifier gives parameters and classes the same few letters. */
export function matchableName(point: Point): string | undefined {
  const name = nameOfPoint(point)?.name;
  return name !== undefined && name.length > 1 ? name : undefined;
}
