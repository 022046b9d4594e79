// bytes/ gets bytes and unpacks them: URLs, fetch, ZIP and gzip. It knows no image format.

import { onDemand } from '../../core/base/lazy.js';
import { DicomError } from '../../core/base/problem.js';
import type { ImageLoaderContext } from '../../core/data/image-loader.js';
import type { ReadContext } from '../../core/data/source.js';
import { concatenate, MAX_FILE_BYTES, tooLarge } from './bytes.js';
import { schemeOf } from './urls.js';

/**
 * The error for a request that got no answer. `cause` is what the browser threw. Browsers hide why a request failed: if
 * the server answers a request that needs no CORS, then CORS was why.
 */
export async function diagnose(
  url: string,
  { signal, credentials }: ImageLoaderContext,
  cause: unknown,
): Promise<DicomError> {
  const scheme = schemeOf(url) ?? '';
  const answers = (): Promise<boolean> =>
    fetch(url, { method: 'HEAD', mode: 'no-cors', signal }).then(
      ({ type }) => type === 'opaque',
      () => false,
    );
  if (!/^https?$/.test(scheme) || (await answers())) {
    const { refusalOf } = await onDemand(() => import('./refusals.js'), 'error messages');
    const { code, message } = refusalOf(scheme, credentials);
    return new DicomError(code, message, '', { cause });
  }
  const insecure = scheme === 'http' && globalThis.location?.protocol === 'https:';
  const advice = insecure
    ? 'An https page may not load http files, so use an https URL.'
    : "Check the address and the connection, and that CORS and the page's connect-src policy allow it.";
  return new DicomError('network', `The server could not be reached. ${advice}`, '', { cause });
}

/** The built-in image loader, for the web's schemes and for any other that the browser happens to know. */
export async function fetchLoader(url: string, context: ImageLoaderContext, request?: RequestInit): Promise<Response> {
  const { signal, credentials } = context;
  try {
    return await fetch(url, { ...request, signal, credentials });
  } catch (cause) {
    signal.throwIfAborted();
    throw await diagnose(url, context, cause);
  }
}

function statusError(status: number): DicomError {
  if (status === 404 || status === 410) {
    return new DicomError('not-found', `The file was not found (HTTP ${status}). Check the address.`);
  }
  if (status === 401 || status === 403) {
    return new DicomError(
      'unauthorized',
      `The server refused access (HTTP ${status}). Sign in, or ask for permission.`,
    );
  }
  return new DicomError('http-error', `The server answered with an error (HTTP ${status}). Try again later.`);
}

/** An error with what decides whether its request is made again. */
export type HttpFailure = DicomError & { status?: number; retryAfter?: string | null };

/** Whether a request that failed so might succeed in a moment. */
export const mayPass = (error: unknown): boolean =>
  /^(network|http-error|truncated)$/.test((error as DicomError)?.code);

/** Ends the download of a body that no reader holds. */
export function discard({ body }: Response): void {
  body?.cancel().catch(() => undefined);
}

export function checkStatus(response: Response): void {
  const { ok, status, headers } = response;
  if (ok) return;
  discard(response);
  throw Object.assign(statusError(status), { status, retryAfter: headers.get('Retry-After') });
}

export function cutShort(cause?: unknown): never {
  throw new DicomError('truncated', 'The download was cut short. Check the connection and try again.', '', { cause });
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
  const total = Number(response.headers.get('Content-Length')) || undefined;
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
