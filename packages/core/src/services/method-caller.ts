import type { MarkedMethod } from '../declare/method-mark.js';
import { BeanwireError } from '../errors/beanwire-error.js';
import type { BeanHandle, Runtime } from '../model/runtime.js';

/** Makes the function that calls a marked method on its bean's instance in the current scopes. */
export function methodCaller(
  runtime: Runtime,
  { definition, key }: MarkedMethod<unknown>,
): (...args: unknown[]) => Promise<void> {
  const bean = runtime.plan.beanOf(definition)!;
  const handle = runtime.handle<Record<string | symbol, unknown>>(bean);
  const prepare = runtime.preparer([bean]);
  return async (...args) => {
    if (prepare) await prepare();
    const instance = (bean.awaits ? undefined : ifReady(handle)) ?? (await handle.resolve());
    try {
      const method = instance[key];
      // A factory that stands in for the class, as a test's does, need not have the method.
      if (typeof method === 'function') await method.apply(instance, args);
    } finally {
      if (bean.scope === 'prototype') await runtime.containers[bean.container]!.destroy(instance);
    }
  };
}

/** Awaiting a bean would call its `then`, which a mock may have. Only a boot can need the wait. */
function ifReady<T>(handle: BeanHandle<T>): T | undefined {
  try {
    return handle.get();
  } catch (error) {
    if (error instanceof BeanwireError && error.code === 'BEAN_NOT_READY') return undefined;
    throw error;
  }
}
