import { checkOptions, DURATION } from 'beanwire/extension';

/** Options of every `@Sse` stream. Both are in ms, and 0 turns either off. */
export interface SseOptions {
  /** How often a comment is sent, so that proxies keep an idle stream open. Default 15,000. */
  heartbeatInterval?: number;
  /** How long a client whose buffers are full may take to make room before it is dropped. Default 30,000. */
  stallTimeout?: number;
}

export function checkSseOptions(options: unknown): true {
  checkOptions('HttpModule.sse', options, { heartbeatInterval: DURATION, stallTimeout: DURATION });
  return true;
}
