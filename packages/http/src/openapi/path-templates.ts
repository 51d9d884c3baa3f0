/** A path as OpenAPI writes it. */
export interface Template {
  /** `/orders/{id}`. */
  readonly path: string;
  /** `key` is what `@Param` calls it, and `name` what the path does. */
  readonly variables: readonly { key: string; name: string; pattern?: string }[];
}

const inBrackets = (nested: string): string => String.raw`\((?:\\.|[^()\\]|${nested})*\)`;
const PATTERN = inBrackets(inBrackets(inBrackets('(?!)')));
const TOKEN = new RegExp(String.raw`::|[{}]|\*$|:([^/(.:-]+)(${PATTERN})?`, 'g');
const OPTIONAL_LAST = /\/:[^/()]+\?$/;

/** Turns Fastify's paths into OpenAPI's. */
export class PathTemplates {
  private readonly namesByShape = new Map<string, string[]>();

  /** Two, if the last parameter is optional. */
  of(path: string): Template[] {
    const paths = OPTIONAL_LAST.test(path)
      ? [path.replace(OPTIONAL_LAST, '') || '/', path.slice(0, -1)]
      : [path];
    return paths.map((one) => this.template(one));
  }

  private template(path: string): Template {
    const found: { key: string; pattern?: string }[] = [];
    const shape = path.replaceAll(TOKEN, (token, key?: string, pattern?: string) => {
      if (key === undefined && token !== '*') return token === '::' ? ':' : encodeURI(token);
      found.push({ key: key ?? '*', pattern: pattern?.slice(1, -1) });
      return '{}';
    });
    // OpenAPI forbids two paths that differ only in their variables' names, so the first names stay.
    const names =
      this.namesByShape.get(shape) ?? found.map(({ key }) => (key === '*' ? 'wildcard' : key));
    this.namesByShape.set(shape, names);
    let next = 0;
    return {
      path: shape.replaceAll('{}', () => `{${names[next++]}}`),
      variables: found.map((variable, index) => ({ ...variable, name: names[index]! })),
    };
  }
}
