/** Joins parts of a path with single slashes. */
export function joinPaths(...parts: (string | undefined)[]): string {
  const segments = parts.flatMap((part) => part?.split('/') ?? []);
  return `/${segments.filter((segment) => segment !== '').join('/')}`;
}

/** Two paths that differ only in the names of their parameters are one route. */
export function shapeOf(path: string): string {
  return path.replaceAll(/(?<!:):\w+/g, ':');
}

/** A last `:name?` makes two routes of one path. */
export function shapesOf(path: string): string[] {
  const required = path.replace(/\/:\w+\?$/, '') || '/';
  return (required === path ? [path] : [required, path.slice(0, -1)]).map(shapeOf);
}
