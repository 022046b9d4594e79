// bytes/ gets bytes and unpacks them: URLs, fetch, ZIP and gzip. It knows no image format.

import { DicomError } from '../../core/base/problem.js';
import type { ImageLoaderContext } from '../../core/data/image-loader.js';
import type { ReadContext } from '../../core/data/source.js';
import { concatenate, MAX_FILE_BYTES, tooLarge } from './bytes.js';

/** A request that failed. Its message is a short one, for when the code that `explain`s it is out of reach too. */
export class FetchFailure extends DicomError {
  status?: number;
  retryAfter?: string | null;
}

/** The built-in image loader, for the web's schemes and for any other that the browser happens to know. */
export async function fetchLoader(url: string, context: ImageLoaderContext, request?: RequestInit): Promise<Response> {
  const { signal, credentials } = context;
  try {
    return await fetch(url, { ...request, signal, credentials });
  } catch (cause) {
    signal.throwIfAborted();
    throw new FetchFailure('network', 'The server could not be reached. Check the connection.', '', { cause });
  }
}

/** Ends the download of a body that no reader holds. */
export function discard({ body }: { body?: ReadableStream | null }): void {
  body?.cancel().catch(() => undefined);
}

export const lengthOf = ({ headers }: Response): number | undefined =>
  Number(headers.get('Content-Length')) || undefined;

export function checkStatus(response: Response): void {
  const { ok, status, headers } = response;
  if (ok) return;
  discard(response);
  const code = [404, 410].includes(status) ? 'not-found' : [401, 403].includes(status) ? 'unauthorized' : 'http-error';
  const failure = new FetchFailure(code, `The server answered with an error (HTTP ${status}).`);
  throw Object.assign(failure, { status, retryAfter: headers.get('Retry-After') });
}

export function cutShort(cause?: unknown): never {
  throw new FetchFailure('truncated', 'The download was cut short. Check the connection and try again.', '', { cause });
}

/**
 * Reads a body straight into one buffer, which saves copying. One part is the whole body. Two are `total` bytes and the
 * next, of a longer one. None says that the body cannot be read so.
 */
async function readInPlace(
  body: ReadableStream,
  total: number,
  onProgress: ReadContext['onProgress'],
): Promise<Uint8Array[]> {
  let buffer: ArrayBuffer, reader: ReadableStreamBYOBReader;
  try {
    buffer = new ArrayBuffer(total);
    reader = body.getReader({ mode: 'byob' });
  } catch {
    return [];
  }
  for (let loaded = 0; loaded < total;) {
    const { value, done } = await reader.read(new Uint8Array(buffer, loaded)).catch(cutShort);
    ({ buffer } = value ?? cutShort());
    if (done) return [new Uint8Array(buffer.slice(0, loaded))];
    onProgress((loaded += value.length), total);
  }
  // The length is that of the encoded body, so there may be more. Asking is cheaper than changing readers.
  const { value, done } = await reader.read(new Uint8Array(1)).catch(cutShort);
  if (done) return [new Uint8Array(buffer)];
  reader.releaseLock();
  return [new Uint8Array(buffer), value];
}

/**
 * Reads a body. Of one that is longer than `most` bytes it leaves the rest unread, and gives what it has read: nothing if
 * the length was stated, else more than `most`.
 */
export async function readResponse(
  response: Response,
  { onProgress }: ReadContext,
  most?: number,
): Promise<Uint8Array> {
  const total = lengthOf(response);
  const limit = most ?? MAX_FILE_BYTES;
  const { body } = response;
  checkStatus(response);

  onProgress(0, total);
  const parts = body && total && total <= limit ? await readInPlace(body, total, onProgress) : [];
  if (parts.length === 1) return parts[0];
  const reader = body?.getReader();
  for (let loaded = parts.length > 0 && total ? total + 1 : 0; Math.max(loaded, total ?? 0) <= limit;) {
    const part = await reader?.read().catch(cutShort);
    if (!part || part.done) return concatenate(parts);
    parts.push(part.value);
    onProgress((loaded += part.value.length), total);
  }
  reader?.releaseLock();
  if (most) return concatenate(parts);
  discard(response);
  throw tooLarge();
}
