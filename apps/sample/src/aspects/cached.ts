import { Aspect, defineInterceptorBinding, type Invocation } from 'beanwire';

interface CacheOptions {
  /** How long a result is reused. Default 60. */
  seconds?: number;
}

interface Entry {
  result: Promise<unknown>;
  expires: number;
}

const MAX_ENTRIES_PER_BEAN = 1000;

/** Reuses an async method's result for arguments with the same JSON. A failure is not kept. */
export const Cached = defineInterceptorBinding<CacheOptions>('Cached');

@Aspect(Cached)
export class CachingAspect {
  readonly #caches = new WeakMap<object, Map<string, Entry>>();

  invoke(call: Invocation<CacheOptions>): Promise<unknown> {
    const cache = this.#caches.get(call.target) ?? new Map<string, Entry>();
    this.#caches.set(call.target, cache);

    const key = JSON.stringify([call.method, call.args]);
    const entry = cache.get(key);
    if (entry && entry.expires > Date.now()) return entry.result;

    // The promise is what is kept, so callers that arrive together share one call.
    const result = Promise.resolve(call.proceed());
    if (cache.size >= MAX_ENTRIES_PER_BEAN) cache.clear();
    cache.set(key, { result, expires: Date.now() + (call.options.seconds ?? 60) * 1000 });
    result.catch(() => cache.delete(key));
    return result;
  }
}
