import { BeanwireError } from '../../errors/beanwire-error.js';

/** The part of a cls-hooked namespace that `ClsModule` uses. */
export interface ClsNamespace {
  createContext(): object;
  enter(context: object): void;
  exit(context: object): void;
}

interface ClsHooked {
  getNamespace(name: string): ClsNamespace | null | undefined;
  createNamespace(name: string): ClsNamespace;
}

export function isNamespace(value: unknown): value is ClsNamespace {
  const methods = ['createContext', 'enter', 'exit'];
  return methods.every((key) => typeof Reflect.get(Object(value), key) === 'function');
}

/** Namespaces belong to the process, and libraries hold on to them, so none is ever destroyed. */
export async function findNamespace(name: string): Promise<ClsNamespace> {
  const cls = await loadClsHooked();
  return cls.getNamespace(name) ?? cls.createNamespace(name);
}

/**
 * Calls `work` in an empty context. `run` would inherit from the active one, which on a keep-alive
 * socket can be the last request's, and `runPromise` leaves its context active for strangers.
 */
export function inNewContext<R>(namespace: ClsNamespace, work: () => R): R {
  const context = namespace.createContext();
  Object.setPrototypeOf(context, Object.prototype);
  namespace.enter(context);
  try {
    return work();
  } finally {
    namespace.exit(context);
  }
}

async function loadClsHooked(): Promise<ClsHooked> {
  // Not a literal, so that an app without this optional peer still compiles and bundles.
  const peer: string = 'cls-hooked';
  try {
    return ((await import(peer)) as { default: ClsHooked }).default;
  } catch (cause) {
    throw new BeanwireError(
      'MISSING_PEER',
      'ClsModule could not load cls-hooked. Run "npm install cls-hooked", or pass the namespace itself.',
      { cause },
    );
  }
}
