const SUSPECT = /cookie|authorization/i;
const NAME = /^(?:cookies?|set-cookie|(?:proxy-)?authorization)$/i;
/** In the text of a request or a response, which Node keeps on objects that errors refer to. */
const HEADER_LINE = /(\r\n(?:(?:set-)?cookie|(?:proxy-)?authorization): *)[^\r\n]+/gi;
const HIDDEN = '[Redacted]';

/**
 * Hides cookies and authorization headers in a line of JSON. pino's `redact` needs each path and
 * each spelling, and so misses an HTTP client's error; the finished line shows them all.
 */
export function hideCredentials(line: string): string {
  if (!SUSPECT.test(line)) return line;
  let changed = false;
  function hide(this: unknown, key: string, value: unknown): unknown {
    // `rawHeaders`, and a list of entries, have each value after its name.
    const name: unknown = Array.isArray(this) ? this[Number(key) - 1] : key;
    let shown = value;
    if (typeof name === 'string' && NAME.test(name)) shown = HIDDEN;
    else if (typeof value === 'string') shown = value.replace(HEADER_LINE, `$1${HIDDEN}`);
    changed ||= shown !== value;
    return shown;
  }
  try {
    const hidden: unknown = JSON.parse(line, hide);
    return changed ? JSON.stringify(hidden) + line.slice(line.trimEnd().length) : line;
  } catch {
    // Only a custom `timestamp` that is not JSON leads here, and logging must not throw.
    return line;
  }
}
