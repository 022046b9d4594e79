import { DicomError } from '../../core/base/problem.js';
import type { ReadRange } from '../bytes/bytes.js';
import { diagnose } from '../bytes/refusals.js';
import { schemeOf } from '../bytes/urls.js';
import { isOk, statusError } from '../servers/connection.js';
import { NoAnswer, transfer, type Reply } from '../servers/transfer.js';
import type { ListedFile } from './file-list.js';
import type { SourceOptions } from './sources.js';

type Send = (range: string, signal: AbortSignal) => Promise<Reply>;

const fromBlob =
  (blob: Blob): ReadRange =>
  async (start, end) =>
    new Uint8Array(await blob.slice(start, end).arrayBuffer());

/** As a Blob, which the browser may keep on disk. */
const fromDownload = (bytes: Uint8Array): ReadRange => fromBlob(new Blob([bytes as Uint8Array<ArrayBuffer>]));

/** RFC 9110 14. A server that ignores the range sends the whole file, which then serves every read. */
function overHttp(send: Send, url: string): ReadRange {
  let whole: ReadRange | undefined;
  let version: string | undefined;
  return async (start, end, signal) => {
    if (whole) return whole(start, end, signal);
    const reply = await send(`bytes=${start}-${end - 1}`, signal);
    const { status, headers, bytes } = reply;
    // Some servers refuse a range that runs past the end, and name the size instead.
    const size = status === 416 ? Number(/\/(\d+)$/.exec(headers.get('Content-Range') ?? '')?.[1]) : NaN;
    if (size > start && size < end) return overHttp(send, url)(start, size, signal);
    if (status === 416) return new Uint8Array();
    if (!isOk(reply)) throw statusError(status, url);
    const modified = headers.get('Last-Modified') ?? '';
    if ((version ??= modified) !== modified)
      throw new DicomError('file-changed', 'The file has changed since it was first read. Load it again.');
    if (status !== 206) return (whole ??= fromDownload(bytes))(start, end, signal);
    // Another origin need not expose this header.
    const first = /^bytes (\d+)-/.exec(headers.get('Content-Range') ?? '')?.[1] ?? start;
    if (Number(first) !== start || bytes.length > end - start)
      throw new DicomError('invalid-response', 'The server sent another part of the file than was asked for.');
    return bytes;
  };
}

function plainSender(url: string, { engine, credentials }: SourceOptions): Send {
  return async (range, signal) => {
    const request = { method: 'GET', credentials, followRedirects: true, timeout: engine.timeout, signal };
    try {
      return await transfer(new URL(url), { ...request, headers: new Headers({ Range: range }) });
    } catch (error) {
      signal.throwIfAborted();
      if (!(error instanceof NoAnswer)) throw error;
      throw await diagnose(url, { signal, credentials, onProgress() {} }, error.cause);
    }
  };
}

/** Parts of a file, without the rest where it is a Blob or on a server that takes ranges. */
export async function openRanges(file: ListedFile, options: SourceOptions, signal: AbortSignal): Promise<ReadRange> {
  const { input, server } = file;
  if (typeof (input as Partial<Blob> | undefined)?.arrayBuffer === 'function') return fromBlob(input as Blob);
  if (typeof input === 'string' && server)
    return overHttp((range, each) => server.connection.send(input, { ...server.call, range, signal: each }), input);
  const scheme = typeof input === 'string' ? schemeOf(input)! : '';
  // A loader that the page has registered knows nothing of ranges.
  if (/^https?$/.test(scheme) && !options.engine.loaders.get(scheme)?.length)
    return overHttp(plainSender(input as string, options), input as string);
  const bytes = await file.read(signal);
  return input && !scheme ? (start, end) => Promise.resolve(bytes.slice(start, end)) : fromDownload(bytes);
}
