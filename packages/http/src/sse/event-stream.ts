import { Readable } from 'node:stream';
import type { SseOptions } from './options.js';

/** Clients ignore a comment. */
const HEARTBEAT = ':\n\n';

/** The body of an event stream's response: it takes text no faster than the client reads. */
export class EventStream extends Readable {
  private resumeWriter: (() => void) | undefined = undefined;
  private stall: NodeJS.Timeout | undefined = undefined;
  private readonly heartbeat: NodeJS.Timeout | undefined;
  private readonly stallTimeout: number;
  private over = false;

  constructor(
    { heartbeatInterval = 15_000, stallTimeout = 30_000 }: SseOptions,
    private readonly ending: AbortController,
    private readonly onStall: () => void,
  ) {
    super();
    this.stallTimeout = stallTimeout;
    const beat = (): void => {
      if (this.readableLength === 0) this.push(HEARTBEAT);
    };
    this.heartbeat = heartbeatInterval ? setInterval(beat, heartbeatInterval).unref() : undefined;
    if (ending.signal.aborted) this.finish();
    else ending.signal.addEventListener('abort', () => this.finish());
  }

  /** Settles once there is room for more, or the stream is over. */
  async send(text: string): Promise<void> {
    if (!this.over && !this.push(text)) await this.wanted();
  }

  /** Settles once the response has begun to read. Its first bytes take the headers with them. */
  async begin(): Promise<void> {
    await this.wanted();
    await this.send(HEARTBEAT);
  }

  override _read(): void {
    clearTimeout(this.stall);
    this.resumeWriter?.();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.stop();
    this.ending.abort();
    done(error);
  }

  /** Ends the response after what has been sent. */
  private finish(): void {
    if (this.over) return;
    this.stop();
    this.push(null);
  }

  private async wanted(): Promise<void> {
    if (this.over) return;
    if (this.stallTimeout) this.stall = setTimeout(this.onStall, this.stallTimeout).unref();
    await new Promise<void>((resolve) => (this.resumeWriter = resolve));
  }

  private stop(): void {
    this.over = true;
    clearInterval(this.heartbeat);
    this._read();
  }
}
