import {
  createContainer,
  Module,
  WiringError,
  type Container,
  type ModuleMetadata,
  type Provider,
} from 'beanwire';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';

export type AnyClass = new (...args: never[]) => any; // oxlint-disable-line no-explicit-any
type Root = Provider[] | AnyClass;
type Options = Parameters<typeof createContainer>[1];

export function namedClass(name: string, Base: AnyClass = class {}): AnyClass {
  return { [name]: class extends (Base as new () => object) {} }[name]!;
}

export function moduleOf(name: string, metadata: ModuleMetadata): AnyClass {
  const type = namedClass(name);
  Module(metadata)(type);
  return type;
}

/** Boots a module, or a list of providers as `AppModule`, and closes it after the test. */
export async function boot(root: Root, options?: Options): Promise<Container> {
  const module = Array.isArray(root) ? moduleOf('AppModule', { providers: root }) : root;
  const container = await createContainer(module, { logger: false, profiles: [], ...options });
  onTestFinished(() => container.close());
  return container;
}

export async function refusal(root: Root, options?: Options): Promise<WiringError> {
  const outcome = await boot(root, options).catch((error: unknown) => error);
  if (outcome instanceof WiringError) return outcome;
  throw outcome instanceof Error ? outcome : new Error('The boot succeeded.');
}

export async function problemCodes(root: Root, options?: Options): Promise<string[]> {
  return (await refusal(root, options)).problems.map(({ code }) => code);
}

/** The warnings of a boot, each as the JSON line that was logged. */
export async function warnings(root: Root): Promise<string[]> {
  const lines: string[] = [];
  await boot(root, { logger: pino({ level: 'warn' }, { write: (line) => void lines.push(line) }) });
  return lines;
}
