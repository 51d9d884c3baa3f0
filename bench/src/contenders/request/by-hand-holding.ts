// The hand-written route, with beanwire's remedy for a quiet start: see hold-tick.ts in packages/http.
import { executionAsyncResource } from 'node:async_hooks';
import './by-hand.js';

export let tick: object | undefined;
process.nextTick(() => (tick = executionAsyncResource()));
