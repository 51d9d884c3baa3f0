import { createContainer, Module, type ContainerOptions, type Provider } from 'beanwire';
import { expect, onTestFinished } from 'vitest';

/** Boots one module of `providers`, and closes it after the test. */
export async function start(providers: Provider[], options: ContainerOptions = {}) {
  @Module({ providers })
  class AppModule {}
  const container = await createContainer(AppModule, { logger: false, ...options });
  onTestFinished(() => container.close());
  return container;
}

/** A logger that keeps the messages of its warnings and errors. */
export function recordLog() {
  const lines: string[] = [];
  const record = (...args: unknown[]) => void lines.push(String(args.at(-1)));
  return { lines, logger: { warn: record, error: record } };
}

/** A promise that the test settles. */
export function gate() {
  let open!: () => void;
  const passed = new Promise<void>((resolve) => (open = resolve));
  return { open, passed };
}

/** Lets everything that is ready to run do so. */
export const turn = () => new Promise<void>((resolve) => setImmediate(resolve));

export const never = () => new Promise<never>(() => {});

/** Matches a `BeanwireError`, in `toThrow`. */
export const coded = (code: string, message = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(message) });
