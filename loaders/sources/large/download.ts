import { untilAborted } from '../../../core/base/async.js';
import { withIdleTimeout } from '../../../core/base/idle-timeout.js';
import type { ReadContext } from '../../../core/data/source.js';
import { concatenate, MAX_FILE_BYTES, tooLarge } from '../../bytes/bytes.js';
import { cutShort } from '../../bytes/fetch-loader.js';
import { Spool } from '../../bytes/spool.js';

/** Milliseconds after a failure in which other reads get the same error, so that each frame does not start over. */
const FAILED = 250;

export interface Host {
  timeout: number;
  /** Asks for the file from its start. It rejects unless the answer is the same file as before. */
  open(context: ReadContext): Promise<Response>;
  /** Waits before a retry, or throws the error. */
  pauseAfter(error: unknown, retry: number, context: ReadContext): Promise<void>;
}

/** A file that comes from start to end in one answer. What has come is kept, so that no part is fetched twice. */
export class Download {
  readonly spool = new Spool();
  complete = false;

  private reader?: ReadableStreamDefaultReader<Uint8Array>;
  /** Bytes at the start of a repeated answer that have been taken already. */
  private surplus = 0;
  private received = 0;
  private take = (bytes: Uint8Array): void => this.spool.append(bytes);
  private pulling?: Promise<void>;
  private stopper = new AbortController();
  private failure?: { error: unknown; at: number };
  private readonly waiting = new Set<ReadContext>();

  constructor(private readonly host: Host) {}

  /** Goes on with an answer. `first` is what has been read of its body. */
  adopt(body: ReadableStream<Uint8Array> | null, first: Uint8Array = new Uint8Array()): void {
    void this.reader?.cancel().catch(() => undefined);
    this.reader = (body ?? new Blob().stream()).getReader();
    this.surplus = this.received;
    this.accept(first);
  }

  /** Ends the request. A later read of bytes that have not come makes another. */
  stop(): void {
    this.stopper.abort();
    this.stopper = new AbortController();
    this.dropReader();
    this.pulling = undefined;
  }

  /** Resolves when all of the file has come. */
  finish(context: ReadContext, total?: number): Promise<void> {
    return this.reach(Infinity, context, total);
  }

  async read(start: number, end: number, context: ReadContext, total?: number): Promise<Uint8Array> {
    await this.reach(end, context, total);
    return this.spool.read(start, end);
  }

  /** The whole file in one buffer, which is filled as the bytes come. The download is of no use afterwards. */
  async whole(size: number | undefined, context: ReadContext): Promise<Uint8Array> {
    const buffer = new Uint8Array(size ?? 0);
    const beyond: Uint8Array[] = [];
    let length = 0;
    const take = (bytes: Uint8Array): void => {
      if (length + bytes.length > MAX_FILE_BYTES) throw tooLarge();
      const room = Math.max(0, buffer.length - length);
      if (room > 0) buffer.set(bytes.subarray(0, room), length);
      if (bytes.length > room) beyond.push(bytes.subarray(room));
      length += bytes.length;
    };
    while (length < this.received) take(await this.spool.read(length, this.received));
    this.take = take;
    await this.finish(context, size);
    return length < buffer.length ? buffer.slice(0, length) : concatenate([buffer, ...beyond]);
  }

  private async reach(end: number, context: ReadContext, total?: number): Promise<void> {
    const own = { ...context };
    this.waiting.add(own);
    try {
      while (this.received < end && !this.complete) {
        await untilAborted((this.pulling ??= this.pull()), context.signal);
        context.onProgress(this.received, total);
      }
    } finally {
      this.waiting.delete(own);
      if (context.signal.aborted && this.waiting.size === 0) this.stop();
    }
  }

  private async pull(): Promise<void> {
    const { host, failure } = this;
    const { signal } = this.stopper;
    const onProgress = (): void => this.waiting.forEach((each) => each.onProgress(this.received));
    // Lets `pulling` be set before anything below can clear it.
    await Promise.resolve();
    try {
      if (failure && performance.now() - failure.at < FAILED) throw failure.error;
      for (let retry = 0, before = this.received; this.received === before && !this.complete;) {
        try {
          await withIdleTimeout(host.timeout, signal, (own, heard) => this.readPiece(own, heard));
          onProgress();
        } catch (error) {
          signal.throwIfAborted();
          this.dropReader();
          await host.pauseAfter(error, retry++, { signal, onProgress });
        }
      }
      await this.spool.store(this.complete);
    } catch (error) {
      if (!signal.aborted) this.failure = { error, at: performance.now() };
      throw error;
    } finally {
      if (!signal.aborted) this.pulling = undefined;
    }
  }

  private async readPiece(signal: AbortSignal, onProgress: () => void): Promise<void> {
    if (!this.reader) this.adopt((await this.host.open({ signal, onProgress })).body);
    const { reader } = this;
    const { done, value } = await reader!.read().catch(cutShort);
    // A reader that has been cancelled says that it is done.
    if (reader !== this.reader) return;
    if (done && this.surplus > 0) cutShort();
    if (done) this.complete = true;
    else this.accept(value);
  }

  private accept(bytes: Uint8Array): void {
    const fresh = bytes.subarray(this.surplus);
    this.surplus -= bytes.length - fresh.length;
    this.take(fresh);
    this.received += fresh.length;
  }

  private dropReader(): void {
    void this.reader?.cancel().catch(() => undefined);
    this.reader = undefined;
  }
}
