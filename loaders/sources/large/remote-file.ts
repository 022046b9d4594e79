// large/ reads a file a part at a time: by byte ranges, by slices of a Blob, or as it streams in.

import type { ReadContext } from '../../../core/data/source.js';
import { concatenate, MAX_FILE_BYTES, tooLarge } from '../../bytes/bytes.js';
import { checkStatus, discard, FetchFailure, fetchLoader, lengthOf, readResponse } from '../../bytes/fetch-loader.js';
import { fileChanged, type OpenedFile } from '../../bytes/file-bytes.js';
import { FileVersion } from '../../bytes/file-version.js';
import { pauseAfter, withRetries } from '../plain-retries.js';
import { isPlainUrl } from '../plain-url.js';
import { loadUrl, type SourceOptions } from '../sources.js';
import { Download } from './download.js';

/** Bytes asked for to find out whether a host serves ranges. */
const PROBE = 256;

/** Milliseconds to wait for that answer. A host that serves one request at a time gives none until the download ends. */
const PROBE_WAIT = 1000;

/** The priority just after that of the picture on screen. */
const NEXT = 0.5;

/** The answer to a plain request for a file. */
export interface FirstAnswer {
  response: Response;
  /** What has been read of its body. */
  bytes: Uint8Array;
  /** The rest of its body, unless that has been cancelled. */
  body?: ReadableStream<Uint8Array>;
}

/** A file at a URL. It is read by ranges (RFC 9110 14) where the host serves them well, and else from one download. */
export class RemoteFile implements OpenedFile {
  size?: number;
  /** `size` is from a Content-Range, and so is not that of a compressed answer. */
  sizeIsSure = false;
  streaming: boolean;

  private version = new FileVersion();
  private readonly download: Download;
  /** Undefined until the host has shown whether it serves ranges. */
  private servesRanges?: boolean;
  private offersRanges = false;
  private running?: Promise<void>;

  /** A download runs on until `lifetime` aborts. */
  constructor(
    private readonly url: string,
    private readonly options: SourceOptions,
    private readonly lifetime: AbortSignal,
    first?: FirstAnswer,
  ) {
    const { engine } = options;
    this.download = new Download({
      timeout: engine.timeout,
      open: (context) => this.openWhole(context),
      pauseAfter: (error, retry, context) => pauseAfter(error, retry, url, options, context),
    });
    const offer = first?.response.headers.get('Accept-Ranges');
    this.offersRanges = offer === 'bytes';
    if (!isPlainUrl(url, engine) || offer === 'none') this.servesRanges = false;
    this.streaming = Boolean(first?.body);
    if (first) this.noteSize(first.response);
    if (first?.body) {
      this.version.check(first.response);
      this.download.adopt(first.body, first.bytes);
      this.runOn();
    }
    if (lifetime.aborted) this.download.stop();
    lifetime.addEventListener('abort', () => this.download.stop());
  }

  /** The bytes of a download that have come. */
  get arrived(): number {
    return this.download.spool.size;
  }

  get complete(): boolean {
    return this.download.complete;
  }

  async read(start: number, wanted: number, context: ReadContext): Promise<Uint8Array> {
    const { download } = this;
    const end = this.sizeIsSure ? Math.min(wanted, this.size!) : wanted;
    if (start >= end) return new Uint8Array();
    const parts: Uint8Array[] = [];
    let at = start;
    while (!this.streaming && at < end) {
      const part = at < this.arrived ? await download.spool.read(at, end) : await this.readRange(at, end, context);
      if (!part) break;
      parts.push(part);
      at += part.length;
      // A host may send less than was asked for. Without a size, that can only be taken for the end of the file.
      const isAtEnd = this.sizeIsSure ? at >= this.size! : at === this.size || (!this.size && at > this.arrived);
      if (part.length === 0 || isAtEnd) return concatenate(parts);
    }
    if (at < end) parts.push(await download.read(at, end, context, this.size));
    return concatenate(parts);
  }

  async inParts(context: ReadContext): Promise<void> {
    const mayChange = this.streaming && this.servesRanges !== false && !this.download.complete;
    if (mayChange && (this.offersRanges || (await this.probe(context)))) {
      this.download.stop();
      this.streaming = false;
    }
    if (this.streaming) this.holdTurn();
  }

  async whole(context: ReadContext): Promise<Uint8Array> {
    if (this.size && this.size > MAX_FILE_BYTES) throw tooLarge();
    // A plain request can be answered from the browser's cache. It needs nothing of the ranges that have been read.
    if (!this.streaming) this.version = new FileVersion();
    return this.download.whole(this.size, context);
  }

  /** Gives up ranges for one download of the whole. */
  stream(): void {
    this.streaming = true;
    this.servesRanges = false;
    this.runOn();
  }

  /** Waits for the end of the download, which gives the size for sure. */
  async finish(context: ReadContext): Promise<void> {
    await this.download.finish(context, this.size);
    this.setSize(this.arrived);
  }

  private setSize(size: number): void {
    this.size = size;
    this.sizeIsSure = true;
  }

  /** An answer that is left unread would be cut off, and would keep its connection from other requests. */
  private runOn(): void {
    if (this.lifetime.aborted) return;
    this.running ??= this.download
      .finish({ signal: this.lifetime, onProgress() {} })
      // Whoever needs the missing bytes hears of a failure.
      .catch(() => undefined)
      .finally(() => (this.running = undefined));
  }

  /** The download outlasts the read that began it. The queue must still count it, or it would overfill the browser's. */
  private holdTurn(): void {
    const { requests } = this.options.engine;
    requests
      .add(
        async () => this.running,
        () => NEXT,
        this.lifetime,
      )
      .catch(() => undefined);
  }

  private noteSize(response: Response): void {
    if (!this.sizeIsSure && !response.headers.has('Content-Encoding')) this.size = lengthOf(response);
  }

  private async openWhole(context: ReadContext): Promise<Response> {
    const { engine, credentials } = this.options;
    const response = await loadUrl(this.url, engine, { ...context, credentials });
    if (!(response instanceof Response)) throw fileChanged();
    checkStatus(response);
    this.checkVersion(response);
    this.noteSize(response);
    return response;
  }

  private checkVersion(response: Response, size?: number): void {
    try {
      this.version.check(response, size);
    } catch (error) {
      discard(response);
      throw error;
    }
  }

  /** Another origin need not expose Accept-Ranges, and some hosts do not send it. */
  private async probe(context: ReadContext): Promise<boolean> {
    const expected = await this.download.read(PROBE, 2 * PROBE, context);
    const limit = new AbortController();
    const cancel = (): void => limit.abort();
    const timer = setTimeout(cancel, PROBE_WAIT);
    context.signal.addEventListener('abort', cancel);
    try {
      const own = { ...context, signal: limit.signal };
      const response = await this.askFor(PROBE, 2 * PROBE, own);
      const bytes = response.status === 206 ? await this.partIn(response, PROBE, 2 * PROBE, own) : undefined;
      return (this.servesRanges = bytes?.length === PROBE && bytes.every((byte, at) => byte === expected[at]));
    } catch {
      // The download is still there, and needs nothing of this request.
      return (this.servesRanges = false);
    } finally {
      cancel();
      clearTimeout(timer);
      context.signal.removeEventListener('abort', cancel);
    }
  }

  private askFor(start: number, end: number, context: ReadContext): Promise<Response> {
    // One closed range needs no CORS preflight. A browser's cache lets one range of a file through at a time.
    const request: RequestInit = { headers: { Range: `bytes=${start}-${end - 1}` }, cache: 'no-store' };
    return fetchLoader(this.url, { ...context, credentials: this.options.credentials }, request);
  }

  /** Undefined if the host gives no sound range, and the file is then downloaded. */
  private async readRange(start: number, end: number, context: ReadContext): Promise<Uint8Array | undefined> {
    const attempt = async (): Promise<Uint8Array | undefined> => {
      const response = await this.askFor(start, end, context);
      if (response.status === 206) return this.partIn(response, start, end, context);
      if (response.status === 200 && !this.streaming) {
        this.checkVersion(response);
        this.noteSize(response);
        this.download.adopt(response.body);
        this.stream();
        return undefined;
      }
      if (![200, 400, 405, 416, 501].includes(response.status)) checkStatus(response);
      discard(response);
      if (response.status !== 416 || !this.size) return undefined;
      if (this.sizeIsSure) throw fileChanged();
      return start >= this.size ? new Uint8Array() : undefined;
    };
    const bytes = await withRetries(this.url, this.options, context, () =>
      attempt().catch((error: unknown) => {
        // A browser refuses a compressed range, and an older one asks for a preflight that may be refused.
        if (!this.servesRanges && error instanceof FetchFailure && !error.status) return undefined;
        throw error;
      }),
    );
    if (bytes) this.servesRanges ??= true;
    else this.stream();
    return bytes;
  }

  private async partIn(
    response: Response,
    start: number,
    end: number,
    context: ReadContext,
  ): Promise<Uint8Array | undefined> {
    // Another origin need not expose either header.
    const [, first = start, total] = /^bytes (\d+)-\d+\/(\d+)?/.exec(response.headers.get('Content-Range') ?? '') ?? [];
    const sent = lengthOf(response);
    if (response.headers.has('Content-Encoding') || Number(first) !== start || (sent ?? 0) > end - start) {
      discard(response);
      return undefined;
    }
    const size = Number(total) || undefined;
    this.checkVersion(response, size);
    const bytes = await readResponse(response, context, end - start);
    discard(response);
    // A length that differs from the one stated shows that the answer was compressed.
    const isWhole = bytes.length === end - start || start + bytes.length === (size ?? this.size);
    if (bytes.length === 0 || (sent ? bytes.length !== sent : !isWhole)) return undefined;
    if (size) this.setSize(size);
    else if (this.size && start + bytes.length > this.size) this.size = undefined;
    return bytes;
  }
}
