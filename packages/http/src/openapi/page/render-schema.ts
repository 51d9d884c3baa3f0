import { COMPONENT, type JsonSchema } from '../model.js';
import { markup, separated, type Fragment } from './markup.js';

const NOTES = {
  minimum: '≥',
  exclusiveMinimum: '>',
  maximum: '≤',
  exclusiveMaximum: '<',
  multipleOf: 'multiple of',
  minLength: 'length ≥',
  maxLength: 'length ≤',
  minItems: 'items ≥',
  maxItems: 'items ≤',
  pattern: 'matches',
  default: 'default',
};

/** A schema's type, its limits and its fields. A named one is a link, so recursion ends there. */
export function renderSchema(schema: JsonSchema): Fragment {
  return markup`<div>${headline(schema)}</div>${details(schema)}`;
}

/** One named value: a property or a parameter. */
export function renderField(
  name: string,
  schema: JsonSchema,
  required: boolean,
  place?: string,
): Fragment {
  return markup`<li><code class="name">${name}</code> ${headline(schema)}
    ${place && markup`<span class="note">in ${place}</span>`}
    ${required && markup`<span class="required">required</span>`}${details(schema)}</li>`;
}

function headline(schema: JsonSchema): Fragment {
  // The limits of a nullable value stand on its one other choice.
  const choices = schema.anyOf?.filter(({ type }) => type !== 'null');
  const limited = choices?.length === 1 ? { ...choices[0], ...schema } : schema;
  const notes = Object.entries(NOTES).map(([keyword, label]) => {
    const value = limited[keyword];
    // zod bounds every integer, and spells out every format, which tells a reader nothing.
    const isNoise =
      (keyword === 'pattern' && limited.format) ||
      Math.abs(value as number) === Number.MAX_SAFE_INTEGER;
    const shown = keyword === 'pattern' ? (value as string) : JSON.stringify(value);
    return value !== undefined && !isNoise && markup` <span class="note">${label} ${shown}</span>`;
  });
  return markup`<code class="type">${typeOf(schema)}</code>${notes}`;
}

function typeOf(schema: JsonSchema): Fragment {
  const { $ref, type, format, items, prefixItems, allOf } = schema;
  if ($ref?.startsWith(COMPONENT)) {
    const name = $ref.slice(COMPONENT.length);
    return markup`<a href="#schema-${name}">${name}</a>`;
  }
  const values = 'const' in Object(schema) ? [schema['const']] : schema.enum;
  if (values) return values.map((value) => JSON.stringify(value)).join(' | ');
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return separated(choices.map(typeOf), ' | ');
  if (allOf) return separated(allOf.map(typeOf), ' & ');
  if (prefixItems) return markup`[${separated(prefixItems.map(typeOf), ', ')}]`;
  if (items) return markup`array of ${typeOf(items)}`;
  if (format === 'binary') return 'file';
  return [[type ?? 'any'].flat().join(' | '), format && ` (${format})`];
}

function details(schema: JsonSchema): Fragment {
  const { description, properties = {}, required = [], additionalProperties: others } = schema;
  const fields = Object.entries(properties).map(([name, field]) =>
    renderField(name, field, required.includes(name)),
  );
  if (typeof others === 'object') fields.push(renderField('(any other key)', others, false));
  const inner = [schema.items, schema.prefixItems, schema.allOf, schema.anyOf, schema.oneOf].flat();
  return [
    description && markup`<p>${description}</p>`,
    fields.length > 0 && markup`<ul class="fields">${fields}</ul>`,
    inner.map((one) => one && details(one)),
  ];
}
