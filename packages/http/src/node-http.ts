/**
 * Node's `http` module. An `import` of it reads every export, and on Node 24 that loads the whole
 * of `fetch` for the sake of `WebSocket`, which slows the start.
 */
export const http: typeof import('node:http') = process.getBuiltinModule('node:http');
