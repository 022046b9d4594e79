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
export async function fetchLoader(url: string, context: ImageLoaderContext): Promise<Response> {
  const { signal, credentials } = context;
  try {
    return await fetch(url, { signal, credentials });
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

function refuse(body: { cancel(): Promise<void> } | null | undefined, error: DicomError): never {
  body?.cancel().catch(() => undefined);
  throw error;
}

function cutShort(cause?: unknown): never {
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

export async function readResponse(response: Response, { onProgress }: ReadContext): Promise<Uint8Array> {
  const total = Number(response.headers.get('Content-Length')) || undefined;
  const refusal = !response.ok ? statusError(response.status) : (total ?? 0) > MAX_FILE_BYTES && tooLarge();
  const { body } = response;
  if (refusal) refuse(body, refusal);

  onProgress(0, total);
  const parts = body && total ? await readInPlace(body, total, onProgress) : [];
  if (parts.length === 1) return parts[0];
  let loaded = parts.length > 0 && total ? total + 1 : 0;
  for (const reader = body?.getReader(); ;) {
    const part = await reader?.read().catch(cutShort);
    if (!part || part.done) return concatenate(parts);
    parts.push(part.value);
    loaded += part.value.length;
    if (loaded > MAX_FILE_BYTES) refuse(reader, tooLarge());
    onProgress(loaded, total);
  }
}
