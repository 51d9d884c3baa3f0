import type { Content, OpenApiDocument, Operation } from '../model.js';
import { markup, type Fragment } from './markup.js';
import { renderForm } from './render-form.js';
import { renderField, renderSchema } from './render-schema.js';
import { STYLE } from './style.js';

interface Entry {
  readonly method: string;
  readonly path: string;
  readonly operation: Operation;
}

/** The whole page. It reads without its script, which adds the filter and the forms. */
export function renderPage(
  document: OpenApiDocument,
  links: { documentPath: string; scriptPath: string },
): string {
  const { title, version, description } = document.info;
  const groups = [...groupByTag(document)];
  const schemas = Object.entries(document.components.schemas).map(
    ([name, schema]) => markup`<details id="schema-${name}">
      <summary><code class="path">${name}</code></summary>
      <div class="about">${renderSchema(schema)}</div>
    </details>`,
  );
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
${STYLE}
<script defer src="${links.scriptPath}"></script>
<nav>
  <strong>${title}</strong>
  <input id="filter" hidden type="search" placeholder="Filter" aria-label="Filter">
  ${groups.map(([tag, { length }], index) => markup`<a href="#tag-${String(index)}">${tag}<small>${String(length)}</small></a>`)}
  <a href="#schemas">Schemas<small>${String(schemas.length)}</small></a>
</nav>
<main>
  <header>
    <h1>${title} <span class="note">${version}</span></h1>
    ${description && markup`<p>${description}</p>`}
    <a href="${links.documentPath}">OpenAPI document</a>
    <label hidden>Headers to send<textarea id="headers" rows="1" spellcheck="false" placeholder="Authorization: Bearer …"></textarea></label>
  </header>
  ${groups.map(
    ([tag, entries], index) => markup`<section id="tag-${String(index)}">
      <h2>${tag}</h2>${entries.map((entry) => renderOperation(entry, document))}
    </section>`,
  )}
  <section id="schemas"><h2>Schemas</h2>${schemas}</section>
</main>
</html>`.source;
}

function groupByTag({ paths }: OpenApiDocument): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const tag = operation.tags[0] ?? 'Other';
      if (!groups.has(tag)) groups.set(tag, []);
      groups.get(tag)!.push({ method, path, operation });
    }
  }
  return groups;
}

function renderOperation({ method, path, operation }: Entry, document: OpenApiDocument): Fragment {
  const { operationId, summary, description, deprecated, parameters, requestBody } = operation;
  const needs = (operation.security ?? document.security)?.map(
    (entry) => Object.keys(entry).join(' and ') || 'nothing',
  );
  const fields = parameters?.map((one) => renderField(one.name, one.schema, one.required, one.in));
  const responses = Object.entries(operation.responses).map(
    ([status, response]) => markup`<div class="response">
      <code class="status s${status[0]}">${status}</code>
      <div>${response.description}${renderContent(response.content)}</div>
    </div>`,
  );
  return markup`<details id="route-${operationId}">
    <summary>
      <b class="method ${method}">${method.toUpperCase()}</b> <code class="path">${path}</code>
      <span class="summary">${summary}</span> ${deprecated && markup`<span class="required">deprecated</span>`}
    </summary>
    <div class="about">
      ${description && markup`<p>${description}</p>`}
      ${!!needs?.length && markup`<h4>Authentication</h4>${needs.join(', or ')}`}
      ${fields && markup`<h4>Parameters</h4><ul class="fields">${fields}</ul>`}
      ${requestBody && markup`<h4>Body</h4>${renderContent(requestBody.content)}`}
      <h4>Responses</h4>${responses}
    </div>
    ${renderForm(method, path, operation, document)}
  </details>`;
}

function renderContent(content: Content = {}): Fragment {
  return Object.entries(content).map(
    ([type, { schema }]) => markup` <span class="note">${type}</span>${renderSchema(schema)}`,
  );
}
