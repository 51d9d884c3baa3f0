import { markup, type Markup } from './markup.js';

export const STYLE: Markup = markup`<style>
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f6f7f9; --line: #e1e4ea; --text: #1a202c; --quiet: #5b6575;
  --blue: #1d5fd1; --green: #13753f; --amber: #965a00; --red: #c02b33;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151b; --panel: #1a1f28; --line: #2c3340; --text: #e4e8ef; --quiet: #98a2b3;
    --blue: #7db0ff; --green: #5fd394; --amber: #f0b95c; --red: #ff8d92;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  display: grid; grid-template-columns: 240px minmax(0, 1fr); margin: 0;
  font: 15px/1.5 system-ui, sans-serif; color: var(--text); background: var(--page);
  overflow-wrap: anywhere;
}
code, textarea, output, .method { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
a { color: var(--blue); }
p { margin: 4px 0 8px; color: var(--quiet); white-space: pre-line; }
h1 { margin: 0; font-size: 30px; letter-spacing: -0.02em; }
h2 { margin: 36px 0 10px; font-size: 19px; }
h4 { margin: 16px 0 6px; font-size: 11px; letter-spacing: 0.07em; text-transform: uppercase; color: var(--quiet); }

nav { position: sticky; top: 0; height: 100vh; overflow: auto; padding: 28px 16px; background: var(--panel); border-right: 1px solid var(--line); }
nav strong { display: block; margin: 0 8px 12px; }
nav input { margin-bottom: 12px; }
nav a { display: flex; justify-content: space-between; gap: 8px; padding: 5px 8px; border-radius: 6px; color: inherit; text-decoration: none; }
nav a:hover { background: var(--line); }
nav small { flex: none; color: var(--quiet); }
main { max-width: 1180px; padding: 32px 40px 80px; }
header label { display: block; max-width: 480px; margin-top: 16px; font-size: 13px; color: var(--quiet); }

details { display: flow-root; margin: 8px 0; border: 1px solid var(--line); border-radius: 8px; scroll-margin: 16px; }
summary { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 12px; padding: 10px 14px; border-radius: 8px; cursor: pointer; list-style: none; }
summary:hover { background: var(--panel); }
[open] > summary { border-bottom: 1px solid var(--line); border-radius: 8px 8px 0 0; }
.method { width: 68px; padding: 2px 0; border-radius: 5px; font-size: 12px; font-weight: 700; text-align: center; background: color-mix(in srgb, currentColor 12%, transparent); }
.get, .s3 { color: var(--blue); }
.post, .s2 { color: var(--green); }
.put, .patch, .s4 { color: var(--amber); }
.delete, .s5, .required { color: var(--red); }
.path { font-size: 14px; font-weight: 600; }
.summary, .type, .note { color: var(--quiet); }
.name, .status { font-weight: 700; }
.required { font-size: 12px; }
.note { padding: 1px 6px; border: 1px solid var(--line); border-radius: 5px; font-size: 12px; font-weight: 400; letter-spacing: 0; background: var(--panel); }
h1 .note { vertical-align: middle; }
.about { padding: 8px 18px 18px; }
.fields { margin: 4px 0; padding: 0 0 0 14px; border-left: 2px solid var(--line); list-style: none; }
.fields li { padding: 3px 0; }
.fields p { margin: 0; font-size: 14px; }
.response { display: grid; grid-template-columns: 68px minmax(0, 1fr); align-items: baseline; padding: 4px 0; }

form { margin: 14px; padding: 0 14px 14px; border-radius: 8px; background: var(--panel); display: flow-root; }
form label { display: block; margin-bottom: 8px; }
input, textarea { display: block; width: 100%; padding: 7px 10px; border: 1px solid var(--line); border-radius: 6px; color: inherit; background: var(--page); resize: vertical; }
button { margin-top: 8px; padding: 7px 20px; border: 0; border-radius: 6px; font: inherit; font-weight: 600; color: var(--page); background: var(--blue); cursor: pointer; }
output:not(:empty) { display: block; max-height: 420px; overflow: auto; margin-top: 12px; padding: 10px; border: 1px solid var(--line); border-radius: 6px; white-space: pre-wrap; background: var(--page); }

@media (min-width: 1100px) {
  .about:has(+ form:not([hidden])) { float: left; width: 56%; }
  form { float: right; width: calc(44% - 28px); }
}
@media (max-width: 760px) {
  body { display: block; }
  nav { position: static; height: auto; padding: 16px; border: 0; }
  main { padding: 20px 16px; }
}
</style>`;
