import { executionAsyncResource } from 'node:async_hooks';

const held = new WeakMap<object, object>();

/**
 * Keeps one of the objects that `process.nextTick` queues, for as long as `owner` lives.
 *
 * Some seconds into a quiet start, V8 collects all that it can. If no such object is alive then, it
 * forgets their shape, and on Node 20 `nextTick` stays slow for the life of the process. Node calls
 * it several times for each request. The `quiet-start` benchmark shows the cost.
 */
export function holdTick(owner: object): void {
  process.nextTick(() => held.set(owner, executionAsyncResource()));
}
