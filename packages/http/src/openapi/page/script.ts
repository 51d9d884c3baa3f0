// It runs in the browser. As a string, not a file beside this one, it survives bundling.
export const SCRIPT: string = String.raw`'use strict';
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
for (const element of all('[hidden]')) element.hidden = false;

document.getElementById('filter').addEventListener('input', ({ target }) => {
  const words = target.value.toLowerCase().split(/\s+/);
  for (const section of all('section')) {
    const entries = all('details', section);
    for (const entry of entries) {
      const text = section.firstElementChild.textContent + entry.firstElementChild.textContent;
      entry.hidden = !words.every((word) => text.toLowerCase().includes(word));
    }
    section.hidden = entries.every((entry) => entry.hidden);
  }
});

function reveal() {
  const target = document.querySelector('details:target');
  if (!target) return;
  target.open = true;
  target.hidden = target.parentElement.hidden = false;
  target.scrollIntoView();
}
addEventListener('hashchange', reveal);
reveal();

function requestOf(form, signal) {
  let { method, path, type } = form.dataset;
  const query = new URLSearchParams();
  const headers = new Headers();
  const fields = new FormData();
  for (const line of document.getElementById('headers').value.split('\n')) {
    const [name, ...value] = line.split(':');
    if (name.trim()) headers.append(name.trim(), value.join(':'));
  }
  for (const { value, files, dataset } of all('input', form)) {
    if (value === '') continue;
    if (dataset.in === 'path') path = path.replace('{' + dataset.name + '}', encodeURIComponent(value));
    else if (dataset.in === 'query') query.append(dataset.name, value);
    else if (dataset.in === 'header') headers.set(dataset.name, value);
    else for (const part of files ?? [value]) fields.append(dataset.name, part);
  }
  const text = form.querySelector('textarea')?.value || undefined;
  if (text) headers.set('content-type', type);
  const body = type === 'multipart/form-data' ? fields : text;
  return new Request(path + (String(query) && '?' + query), { method, headers, body, signal });
}

const LONGEST_SHOWN = 200000;

async function show(response, output) {
  const type = response.headers.get('content-type') ?? '';
  const head = response.status + ' ' + response.statusText + '\n' + type + '\n\n';
  output.textContent = head;
  if (!response.body || !/json|text|xml/.test(type)) return response.body?.cancel();
  // Piece by piece, because an event stream has no end.
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  for (let next; !(next = await reader.read()).done; ) {
    output.textContent = head + (text += next.value);
    if (text.length > LONGEST_SHOWN) return output.append('…'), reader.cancel();
  }
  if (/[/+]json/.test(type) && text) output.textContent = head + indent(text);
}

// Parsing would round a long number, so the text is kept where that would change it.
function indent(json) {
  const value = JSON.parse(json);
  return JSON.stringify(value) === json ? JSON.stringify(value, null, 2) : json;
}

for (const form of all('form')) {
  const output = form.querySelector('output');
  let running;
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    running?.abort();
    const { signal } = (running = new AbortController());
    output.textContent = 'Sending…';
    try {
      await show(await fetch(requestOf(form, signal)), output);
    } catch (error) {
      if (!signal.aborted) output.append('\n' + error.message);
    }
  });
}
`;
