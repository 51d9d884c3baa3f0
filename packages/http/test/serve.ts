import { Module } from 'beanwire';
import { createApp } from 'beanwire/http';
import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

export function moduleOf(metadata) {
  @Module(metadata)
  class AppModule {}
  return AppModule;
}

/** Serves a module on a real socket until the test ends. */
export async function serve(metadata, options = {}) {
  const logs = [];
  const record = (fields, message) => logs.push({ ...fields, message });
  const logger = { warn: record, error: record };
  const app = await createApp(moduleOf(metadata), { logger, ...options });
  onTestFinished(() => app.close());
  const url = await app.listen({ port: 0 });

  async function call(path, init = {}) {
    const response = await fetch(url + path, { redirect: 'manual', ...init });
    const text = await response.text();
    const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
    const headers = Object.fromEntries(response.headers);
    return { status: response.status, headers, text, body: isJson ? JSON.parse(text) : text };
  }
  const post = (path, body, type = 'application/json') =>
    call(path, { method: 'POST', headers: { 'content-type': type }, body });

  /** A raw connection, for what `fetch` will not send. */
  async function open() {
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    let received = '';
    socket.on('data', (chunk) => (received += chunk)).on('error', () => {});
    const closed = new Promise((resolve) => socket.on('close', () => resolve(received)));
    await once(socket, 'connect');
    const until = async (text) => {
      while (!received.includes(text)) await once(socket, 'data');
      return received;
    };
    return { socket, closed, until };
  }
  return { app, url, logs, call, post, open };
}

/** A request's text, for a raw connection. */
export const GET = (path, connection?) =>
  `GET ${path} HTTP/1.1\r\nHost: a\r\n${connection ? `Connection: ${connection}\r\n` : ''}\r\n`;

/** A promise, and the function that resolves it. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

export async function problemsOf(metadata, options = {}) {
  const error = await createApp(moduleOf(metadata), { logger: false, ...options }).then(
    (app) => app.close(),
    (failure) => failure,
  );
  return error?.problems ?? (error ? [error] : []);
}
