import type { StandardSchemaV1 } from '@standard-schema/spec';
import { COMPONENT, resolve, type JsonSchema } from './model.js';
import { toJsonSchema, type Side } from './to-json-schema.js';

/** What converters call a recursive schema that has no name. */
const ANONYMOUS = /^(?:__schema)?\d*$/;

/** Converts schemas, and keeps their named and recursive parts where the whole document can refer to them. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = Object.create(null) as never;
  /** The handlers whose schemas could not be converted, by the reason. */
  readonly failures = new Map<string, Set<string>>();
  private readonly namesByContent = new Map<string, string>();

  /** Never fails: a schema that cannot be converted allows anything. `owner` is a handler's title. */
  async describe(schema: StandardSchemaV1, side: Side, owner: string): Promise<JsonSchema> {
    try {
      return this.adopt(await toJsonSchema(schema, side), side, owner);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      this.failures.set(reason, (this.failures.get(reason) ?? new Set()).add(owner));
      return {};
    }
  }

  resolve(schema: JsonSchema): JsonSchema {
    return resolve(schema, this.schemas);
  }

  /** Inside the document, `#` would no longer mean the schema, so what it refers to moves out. */
  private adopt(converted: JsonSchema, side: Side, owner: string): JsonSchema {
    const { $schema: _, $id: __, $defs = {}, ...root } = converted;
    const parts = new Map(Object.entries($defs as Record<string, JsonSchema>)).set('', root);
    const names = new Map<string, string>();
    const nameOf = (key: string): string => {
      const known = names.get(key);
      if (known) return known;
      const content = contentOf(key, parts);
      const shared = this.namesByContent.get(content);
      const name = shared ?? this.freeName(ANONYMOUS.test(key) ? owner : key, side);
      names.set(key, name);
      if (shared) return name;
      this.namesByContent.set(content, name);
      this.schemas[name] = {}; // Taken, while the parts that it refers to choose their names.
      this.schemas[name] = relink(parts.get(key)!, parts, nameOf);
      return name;
    };
    const linked = relink(root, parts, nameOf);
    return names.has('') ? { $ref: COMPONENT + nameOf('') } : linked;
  }

  private freeName(wanted: string, side: Side): string {
    const name = wanted.replaceAll(/[^\w.-]/g, '_');
    // One schema often reads differently on its two sides.
    const base = name in this.schemas && side === 'input' ? `${name}Input` : name;
    return firstFree(base, (one) => one in this.schemas);
  }
}

/** `name`, else `name2`, and so on. */
export function firstFree(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = `${name}${count}`;
  return free;
}

/** Equal for two parts only if all that they refer to is equal too. */
function contentOf(key: string, parts: Map<string, JsonSchema>): string {
  const reached = [key];
  const numberOf = (next: string): string =>
    String(reached.includes(next) ? reached.indexOf(next) : reached.push(next) - 1);
  const content = [];
  for (const next of reached)
    content.push(ANONYMOUS.test(next) ? '' : next, relink(parts.get(next)!, parts, numberOf));
  return JSON.stringify(content);
}

/** A copy in plain JSON, in which each reference to one of `parts` leads to a component. */
function relink(
  schema: JsonSchema,
  parts: Map<string, JsonSchema>,
  nameOf: (key: string) => string,
): JsonSchema {
  const replace = (keyword: string, value: unknown): unknown => {
    if (typeof value === 'bigint') return Number(value);
    if (keyword !== '$ref' || typeof value !== 'string' || !value.startsWith('#')) return value;
    const [, token = '', rest] = /^#(?:\/\$defs\/([^/]+))?(.*)$/s.exec(value)!;
    const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
    return COMPONENT + nameOf(parts.has(key) ? key : decodeURIComponent(key)) + rest;
  };
  return JSON.parse(JSON.stringify(schema, replace)) as JsonSchema;
}
