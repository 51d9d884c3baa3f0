// Signals belong to the process, so this is the one place where apps know of each other.
import type { Runtime } from 'beanwire/extension';
import { constants } from 'node:os';

const listening = new Map<Runtime, readonly NodeJS.Signals[]>();
const installed = new Set<NodeJS.Signals>();
let signalled = false;
let failed = false;

/** Closes `runtime` on any of `signals`, and ends the process when the last such app has closed. */
export function closeOnSignals(runtime: Runtime, signals: readonly NodeJS.Signals[]): void {
  if (signals.length === 0) return;
  listening.set(runtime, signals);
  updateHandlers();
  runtime.onClosed((error) => {
    listening.delete(runtime);
    if (!signalled) return updateHandlers();
    failed ||= error !== undefined;
    // With no log and no caller, the exit code alone would explain nothing.
    if (error && runtime.log.level === 'silent') console.error(error.message);
    // A turn later, so that whoever awaits `close()` runs first.
    if (listening.size === 0) setImmediate(() => process.exit(failed ? 1 : 0));
  });
}

function onSignal(signal: NodeJS.Signals): void {
  if (signalled) process.exit(128 + constants.signals[signal]);
  signalled = true;
  for (const runtime of listening.keys()) {
    runtime.log.info(`Shutting down on ${signal}.`);
    runtime.close().catch(() => {}); // `onClosed` has the error.
  }
}

function updateHandlers(): void {
  const wanted = new Set([...listening.values()].flat());
  for (const signal of wanted) if (!installed.has(signal)) process.on(signal, onSignal);
  for (const signal of installed) if (!wanted.has(signal)) process.off(signal, onSignal);
  installed.clear();
  for (const signal of wanted) installed.add(signal);
}
