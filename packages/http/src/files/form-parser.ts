import { Busboy, type BusboyFileStream, type BusboyInstance } from '@fastify/busboy';
import { finished, type Readable } from 'node:stream';
import { BadRequestException, PayloadTooLargeException } from '../errors/exceptions.js';
import type { FileInfo } from './upload-decorators.js';
import type { Limits } from './upload-limits.js';

/** Must read `content` to its end, or throw. It gets one file at a time, in the form's order. */
export type FileTaker = (info: FileInfo, content: AsyncIterable<Buffer>) => Promise<void>;

/** The most that a form may hold besides its files' bytes: text, boundaries and each part's headers. */
export function overheadOf({ textSize, files, fields }: Limits): number {
  return textSize + (files + fields + 128) * 1024;
}

/** Reads one multipart body within limits. The first fault stops everything. */
export class FormParser {
  /** A repeated name gives a list, as in a query. */
  readonly fields: Record<string, string | string[]> = Object.create(null) as never;
  /** Settles when the whole form has been read and taken. */
  readonly done: Promise<void>;
  failure: unknown = undefined;
  private reject!: (error: unknown) => void;
  private readonly busboy: BusboyInstance;
  private readonly open = new Set<BusboyFileStream>();
  private taking = Promise.resolve();
  private textSize = 0;
  private overhead = 0;

  constructor(
    private readonly body: Readable,
    contentType: string,
    private readonly limits: Limits,
    private readonly take: FileTaker,
  ) {
    const { fileSize, files, fields, textSize } = limits;
    try {
      this.busboy = new Busboy({
        headers: { 'content-type': contentType },
        // Files are counted by their taker, because an empty file input looks like one here.
        limits: { fileSize, fields, fieldSize: textSize, parts: files + fields },
      });
    } catch (cause) {
      throw new BadRequestException('The multipart Content-Type has no valid boundary.', { cause });
    }
    this.done = new Promise((resolve, reject) => {
      this.reject = reject;
      this.busboy.on('finish', () => void this.taking.then(resolve));
    });
    this.done.catch(() => {}); // It may fail before anyone waits for it.
    this.busboy
      .on('field', (name, value, _, isCut) => this.addField(unquote(name), value, isCut))
      .on('file', (field, stream, filename, _, mimetype) =>
        this.addFile(
          { fieldname: unquote(field), originalname: unquote(filename), mimetype },
          stream,
        ),
      )
      .on('fieldsLimit', () => this.tooLarge(`The form has more than ${fields} text fields.`))
      .on('partsLimit', () => this.tooLarge(`The form has more than ${files + fields} parts.`))
      .on('error', (cause) => this.cutOff(cause));
    body.on('data', this.write);
    finished(body, (cause) => (cause ? this.cutOff(cause) : this.failure || this.busboy.end()));
  }

  /** Fails whatever still waits for the form, and lets the rest of the body go by unread. */
  stop(error: unknown): void {
    if (this.failure) return;
    this.failure = error;
    this.body.off('data', this.write).resume();
    for (const stream of this.open) stream.destroy();
    this.reject(error);
  }

  private readonly write = (chunk: Buffer): void => {
    const wasInFile = this.open.size > 0;
    this.body.pause();
    this.busboy.write(chunk, () => this.body.resume());
    // Busboy tells of a field only at its end, and never of what lies between parts.
    if (!wasInFile && this.open.size === 0) this.overhead += chunk.length;
    if (this.overhead > overheadOf(this.limits)) this.tooMuchText();
  };

  private addField(name: string, value: string, isCut: boolean): void {
    this.textSize += Buffer.byteLength(value);
    if (isCut || this.textSize > this.limits.textSize) return this.tooMuchText();
    if (name === '__proto__') return;
    const earlier = this.fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else this.fields[name] = earlier === undefined ? value : [earlier, value];
  }

  private addFile(info: FileInfo, stream: BusboyFileStream): void {
    stream.on('error', (cause) => this.cutOff(cause));
    if (this.failure) return void stream.destroy();
    this.open.add(stream.on('close', () => this.open.delete(stream)));
    stream.on('limit', () =>
      this.tooLarge(
        `The file in "${info.fieldname}" is larger than ${this.limits.fileSize} bytes.`,
      ),
    );
    this.taking = this.taking
      .then(() => this.offer(info, stream))
      .catch((error) => this.stop(error));
  }

  private async offer(info: FileInfo, stream: Readable): Promise<void> {
    // A browser sends a file input that was left empty as a file with no name and no bytes.
    if (info.originalname === '' && (await isEmpty(stream))) return;
    if (!this.failure) await this.take(info, this.contentOf(stream));
  }

  private async *contentOf(stream: Readable): AsyncGenerator<Buffer> {
    try {
      yield* stream;
    } catch (error) {
      throw this.failure ?? error;
    }
  }

  private tooMuchText(): void {
    this.tooLarge(`The form's text is larger than ${this.limits.textSize} bytes.`);
  }

  private tooLarge(detail: string): void {
    this.stop(new PayloadTooLargeException(detail));
  }

  private cutOff(cause: unknown): void {
    this.stop(
      new BadRequestException('The upload was cut off before its closing boundary.', { cause }),
    );
  }
}

async function isEmpty(stream: Readable): Promise<boolean> {
  if (stream.destroyed) return true;
  await new Promise((resolve) => stream.once('readable', resolve).once('close', resolve));
  return stream.readableLength === 0 && stream.read() === null;
}

/** Browsers write a quotation mark in a name as `%22`. */
function unquote(name = ''): string {
  return name.replaceAll('%22', '"');
}
