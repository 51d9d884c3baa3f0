import { DURATION, type OptionRule } from 'beanwire/extension';
import { nestedOptions } from '../option-rules.js';

/** The limits of each WebSocket connection. */
export interface WebSocketOptions {
  /** The largest message that a client may send, in bytes. Default 1 MiB. */
  maxFrameSize?: number;
  /** How many messages may wait while one is handled. Default 1,000. */
  maxWaitingMessages?: number;
  /** How many bytes may wait, either to be handled or to be read by the client. Default 8 MiB. */
  maxBufferedBytes?: number;
  /** A client that is silent from one ping to the next is dropped. In ms; default 30,000; 0 for no pings. */
  pingInterval?: number;
}

export type Limits = Readonly<Required<WebSocketOptions>>;

/** `ws` reads its limit as a 32-bit integer, and takes 0 or less for no limit. */
const AMOUNT: OptionRule = [
  `a whole number from 1 to ${2 ** 31 - 1}`,
  (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) < 2 ** 31,
];

export const WEBSOCKET_OPTION: OptionRule = nestedOptions('HttpModule.websocket', {
  maxFrameSize: AMOUNT,
  maxWaitingMessages: AMOUNT,
  maxBufferedBytes: AMOUNT,
  pingInterval: DURATION,
});

export function limitsOf({
  maxFrameSize = 2 ** 20,
  maxWaitingMessages = 1000,
  maxBufferedBytes = 8 * 2 ** 20,
  pingInterval = 30_000,
}: WebSocketOptions = {}): Limits {
  return { maxFrameSize, maxWaitingMessages, maxBufferedBytes, pingInterval };
}
