import type { FastifyRequest } from 'fastify';
import { Readable } from 'node:stream';
import type { ParameterFacts } from '../declare/facts.js';
import { BadRequestException, PayloadTooLargeException } from '../errors/exceptions.js';
import { InvalidInput } from '../errors/invalid-input.js';
import { FormParser } from './form-parser.js';
import { keepInMemory, keepOnDisk } from './keep-file.js';
import { uploads, type FileInfo, type Upload } from './upload-decorators.js';
import type { Limits } from './upload-limits.js';

/** What a route expects of its forms. */
export interface FormPlan {
  readonly takers: readonly ParameterFacts[];
  readonly limits: Limits;
  /** One stream is all that the handler takes, so it need not wait for what follows in the form. */
  readonly isLive: boolean;
}

/** Brings one request's files to the parameters that take them, and its text to the body. */
export class ReceivedForm {
  readonly parser: FormParser;
  /** Settles when the handler can be called. */
  readonly ready: Promise<void>;
  private readonly taken = new Map<ParameterFacts, Upload[]>();
  private readonly streams: Readable[] = [];
  private count = 0;
  private goLive!: () => void;

  constructor(
    request: FastifyRequest,
    body: Readable,
    private readonly plan: FormPlan,
  ) {
    const type = request.headers['content-type']!;
    this.parser = new FormParser(body, type, plan.limits, (info, content) =>
      this.take(info, content),
    );
    this.ready = Promise.race([
      this.parser.done,
      new Promise<void>((resolve) => (this.goLive = resolve)),
    ]);
    request.body = this.parser.fields;
    uploads.set(request, this.taken);
  }

  close(): void {
    this.parser.stop(new BadRequestException('The request ended before its upload had been read.'));
    for (const stream of this.streams) stream.destroy();
  }

  private async take(info: FileInfo, content: AsyncIterable<Buffer>): Promise<void> {
    const taker = this.takerOf(info.fieldname);
    const files = this.taken.get(taker) ?? [];
    this.taken.set(taker, files);
    if (taker.upload !== 'stream') {
      const buffer = await keepInMemory(content);
      return void files.push({ ...info, size: buffer.length, buffer });
    }
    const offer = (stream: Readable): void => {
      // A failure must not end the process because the handler has not begun to listen.
      this.streams.push(stream.on('error', () => {}));
      files.push(Object.assign(stream, info));
      if (this.parser.failure) stream.destroy();
    };
    if (!this.plan.isLive) return offer(await keepOnDisk(content));
    return new Promise((read) => {
      offer(Readable.from(this.live(content, read), { objectMode: false }));
      this.goLive();
    });
  }

  /** The end waits for the rest of the form, so that a handler never keeps part of a bad upload. */
  private async *live(content: AsyncIterable<Buffer>, read: () => void): AsyncGenerator<Buffer> {
    yield* content;
    read();
    await this.parser.done;
  }

  private takerOf(path: string): ParameterFacts {
    const { takers, limits } = this.plan;
    const taker =
      takers.find(({ name }) => name === path) ?? takers.find(({ name }) => name === undefined);
    if (!taker) {
      const names = takers.map(({ name }) => `"${name}"`).join(' or ');
      throw new InvalidInput([{ path, message: `takes no file: send it as ${names}` }]);
    }
    if (taker.upload !== 'files' && this.taken.has(taker))
      throw new InvalidInput([{ path, message: 'takes only one file' }]);
    if (++this.count > limits.files)
      throw new PayloadTooLargeException(`The form has more than ${limits.files} files.`);
    return taker;
  }
}
