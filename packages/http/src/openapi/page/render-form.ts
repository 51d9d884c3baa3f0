import { resolve, type JsonSchema, type OpenApiDocument, type Operation } from '../model.js';
import { exampleOf } from './example.js';
import { markup, type Fragment } from './markup.js';

/** The form that sends a request. It stays hidden unless the page's script runs. */
export function renderForm(
  method: string,
  path: string,
  operation: Operation,
  document: OpenApiDocument,
): Fragment {
  // A page cannot set cookies on a request: the browser sends those that it has.
  const parameters = (operation.parameters ?? []).filter((one) => one.in !== 'cookie');
  const [type, body] = Object.entries(operation.requestBody?.content ?? {})[0] ?? [];
  const { schemas } = document.components;
  return markup`<form hidden data-method="${method.toUpperCase()}" data-path="${path}" data-type="${type}">
    <h4>Try it</h4>
    ${parameters.map(({ name, in: place, required }) => input(name, place, required && markup`required`))}
    ${body && (type === 'multipart/form-data' ? formFields(body.schema, schemas) : editor(body.schema, schemas))}
    <button>Send</button><output></output>
  </form>`;
}

function input(name: string, place: string, attributes: Fragment): Fragment {
  return markup`<label><code>${name}</code><input data-in="${place}" data-name="${name}" ${attributes}></label>`;
}

function formFields(schema: JsonSchema, components: Record<string, JsonSchema>): Fragment {
  const parts = (schema.allOf ?? [schema]).map((part) => resolve(part, components));
  const fields = parts.flatMap(({ properties = {} }) => Object.entries(properties));
  return fields.map(([name, { format, items }]) =>
    input(name, 'form', [
      (items?.format ?? format) === 'binary' && markup`type="file"`,
      items?.format === 'binary' && markup` multiple`,
    ]),
  );
}

function editor(schema: JsonSchema, components: Record<string, JsonSchema>): Fragment {
  const example = exampleOf(schema, components) ?? {};
  const text = schema.type === 'string' ? (example as string) : JSON.stringify(example, null, 2);
  const rows = String(Math.min(String(text).split('\n').length + 1, 16));
  return markup`<textarea aria-label="Body" rows="${rows}" spellcheck="false">${text}</textarea>`;
}
