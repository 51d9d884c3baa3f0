import { BeanwireError } from 'beanwire';

/** One server-sent event. */
export interface SseEvent<Data = unknown> {
  /** A string is sent as it is, anything else as JSON. */
  data?: Data;
  /** The name that `EventSource` listens for. Default `message`. */
  event?: string;
  /** What the client sends as `Last-Event-ID` when it reconnects. */
  id?: string | number;
  /** How long the client waits before it reconnects, in ms. */
  retry?: number;
}

/** Writes an event in the `text/event-stream` format. No value can end its field or its event. */
export function formatEvent({ data, event, id, retry }: SseEvent): string {
  let text = '';
  if (isGiven(event)) text += `event: ${oneLine(event)}\n`;
  if (isGiven(id)) text += `id: ${oneLine(id)}\n`;
  if (isGiven(retry)) text += `retry: ${oneLine(retry)}\n`;
  // A client dispatches nothing without a data field, which a named event should not suffer.
  if (data === undefined && !isGiven(event)) return `${text}\n`;
  const lines = typeof data === 'string' ? data : (JSON.stringify(data) ?? '');
  return `${text}data: ${lines.replaceAll(/\r\n?|\n/g, '\ndata: ')}\n\n`;
}

/** Refuses what would otherwise be sent as an empty event, or as one with a part missing. */
export function checkEvent(value: unknown, title: string): asserts value is SseEvent {
  const isRecord = typeof value === 'object' && value !== null;
  const stray = isRecord && Object.keys(value).find((key) => !FIELDS.has(key));
  if (isRecord && !stray) return;
  throw new BeanwireError(
    'INVALID_RESPONSE',
    `${title} yielded ${stray ? `an object with the member "${stray}"` : `a value of type ${typeof value}`}, which is not an event.\n` +
      'Fix: yield { data, event?, id?, retry? }.',
  );
}

const FIELDS = new Set(['data', 'event', 'id', 'retry']);

function isGiven<T>(value: T | undefined): value is T {
  return value !== undefined && value !== null;
}

/** The format has no escapes, and a client ignores an id that holds NUL. */
function oneLine(value: string | number): string {
  // oxlint-disable-next-line no-control-regex
  return String(value).replaceAll(/[\r\n\0]/g, encodeURIComponent);
}
