import { BeanwireError } from 'beanwire';
import { checkOptions, type OptionRule } from 'beanwire/extension';
import { Readable } from 'node:stream';
import { TEXT } from '../option-rules.js';

/** Options of `StreamableFile`. */
export interface StreamableFileOptions {
  /** Its media type. Default `application/octet-stream`. */
  type?: string;
  /** A stream's size in bytes, if it is known. A stream of any other size fails. */
  length?: number;
  /** The name to save it under. Any text is safe. */
  filename?: string;
  /** `inline` lets a browser show it. Default `attachment`, if there is a `filename`. */
  disposition?: 'attachment' | 'inline' | (string & {});
}

const RULES: Record<keyof StreamableFileOptions, OptionRule> = {
  type: TEXT,
  length: ['a whole number of bytes', (value) => Number.isSafeInteger(value) && Number(value) >= 0],
  filename: TEXT,
  disposition: TEXT,
};

/** A download. Return it from a handler. */
export class StreamableFile {
  readonly content: Uint8Array | Readable;

  /** @param content Bytes, a Node or web stream, or an async generator of strings or bytes. */
  constructor(
    content: Uint8Array | AsyncIterable<Uint8Array | string>,
    readonly options: StreamableFileOptions = {},
  ) {
    // A file that cannot be opened may say so before anyone reads it.
    this.content =
      content instanceof Uint8Array ? content : toReadable(content).on('error', () => {});
    try {
      checkOptions('StreamableFile', options, RULES);
    } catch (error) {
      if (isStream(this.content)) this.content.destroy();
      throw error;
    }
  }
}

export function isStream(value: unknown): value is Readable {
  return typeof (value as Readable | undefined)?.pipe === 'function';
}

function toReadable(content: AsyncIterable<unknown>): Readable {
  if (isStream(content)) return content;
  if (content instanceof ReadableStream) return Readable.fromWeb(content);
  if (Symbol.asyncIterator in Object(content)) return Readable.from(content);
  throw new BeanwireError(
    'INVALID_RESPONSE',
    `StreamableFile needs a Buffer, a stream or an async iterable, not a value of type ${typeof content}.\n` +
      'Fix: pass Buffer.from(text) for a text, or createReadStream(path) for a file.',
  );
}
