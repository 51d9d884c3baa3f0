import { DURATION, type OptionRule } from 'beanwire/extension';
import { nestedOptions } from '../option-rules.js';

/** Options of every `@Sse` stream. Both are in ms, and 0 turns either off. */
export interface SseOptions {
  /** How often a comment is sent, so that proxies keep an idle stream open. Default 15,000. */
  heartbeatInterval?: number;
  /** How long a client whose buffers are full may take to make room before it is dropped. Default 30,000. */
  stallTimeout?: number;
}

export const SSE_OPTION: OptionRule = nestedOptions('HttpModule.sse', {
  heartbeatInterval: DURATION,
  stallTimeout: DURATION,
});
