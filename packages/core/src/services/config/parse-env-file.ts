// Node's `parseEnv` and dotenv skip a line that they cannot read, and cut a value at any `#`.
import { BeanwireError } from '../../errors/beanwire-error.js';

export interface Variable {
  readonly value: string;
  /** Where it was set: `.env, line 3`. */
  readonly origin: string;
}

const BLANK = /^\s*(?:#|$)/;
const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=(.*)$/s;
const QUOTED: Readonly<Record<string, RegExp>> = {
  '"': /^"((?:[^"\\]|\\.)*)"(.*)$/s,
  "'": /^'([^']*)'(.*)$/s,
  '`': /^`([^`]*)`(.*)$/s,
};
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', '"': '"', '\\': '\\' };

/** Reads `NAME=value` lines. An error names the line, and never quotes it: it may hold a secret. */
export function parseEnvFile(text: string, file: string): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  const lines = text.split(/\r\n?|\n/);
  for (let next = 0; next < lines.length;) {
    const line = lines[next++]!;
    if (BLANK.test(line)) continue;
    const origin = `${file}, line ${next}`;
    const refuse = (fault: string): BeanwireError =>
      new BeanwireError('INVALID_ENV_FILE', `${origin}, ${fault}.`);

    const [, name, rest = ''] = ASSIGNMENT.exec(line) ?? [];
    if (!name) throw refuse('is neither NAME=value nor a comment that starts with #');
    let written = rest.trimStart();
    if (/^[“”„‘’]/.test(written)) throw refuse('has typographic quotes: use " or \' instead');
    const quoted = QUOTED[written.charAt(0)];
    if (!quoted) {
      variables.set(name, { value: rest.replace(/\s#.*$/s, '').trim(), origin });
      continue;
    }
    while (!quoted.test(written) && next < lines.length) written += `\n${lines[next++]}`;
    const [, inner, after = ''] = quoted.exec(written) ?? [];
    if (inner === undefined) throw refuse('opens a quote that is never closed');
    if (!BLANK.test(after)) throw refuse('has text after the closing quote, or lacks that quote');
    variables.set(name, { value: written.startsWith('"') ? unescape(inner) : inner, origin });
  }
  return variables;
}

function unescape(text: string): string {
  return text.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole);
}
