import { withIdleTimeout } from '../../core/base/idle-timeout.js';
import { DicomError, toDicomError } from '../../core/base/problem.js';
import { MAX_FILE_BYTES, tooLarge, type NamedBytes } from '../bytes/bytes.js';
import { displayUrl, resolveUrl } from '../bytes/urls.js';
import { fetchUrl, isSource, serverCodeFor, type SourceOptions } from './sources.js';

export type FileInput = string | URL | Blob | ArrayBuffer | ArrayBufferView;

async function bytesOf(data: unknown): Promise<Uint8Array> {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // By tag rather than by instanceof, so that values from another frame count.
  const kind = Object.prototype.toString.call(data).slice(8, -1);
  if (kind === 'ArrayBuffer') return new Uint8Array(data as ArrayBuffer);
  if (kind !== 'Blob' && kind !== 'File')
    throw new DicomError('invalid-source', 'The file must be given as a URL, a Blob or an ArrayBuffer.');
  if ((data as Blob).size > MAX_FILE_BYTES) throw tooLarge();
  return new Uint8Array(await (data as Blob).arrayBuffer());
}

function fetchBytes(url: string, options: SourceOptions, outer: AbortSignal): Promise<Uint8Array> {
  const { engine, credentials } = options;
  return withIdleTimeout(engine.timeout, outer, async (signal, onProgress) => {
    const context = { signal, onProgress, credentials };
    const served = await (await serverCodeFor(url, options))?.fileFromServer(url, options, context);
    if (served) return served;
    const [result] = await fetchUrl(url, options, context);
    return bytesOf(result);
  });
}

/** The whole of a file that is not an image, through the loader of its scheme. */
export async function readBytes(input: FileInput, options: SourceOptions, signal: AbortSignal): Promise<NamedBytes> {
  let name = (input as Partial<File> | null)?.name ?? '';
  try {
    if (isSource(input))
      return {
        bytes: await withIdleTimeout(options.engine.timeout, signal, (own, heard) => input.bytes!(own, heard)),
        name,
      };
    if (typeof input !== 'string' && !(input instanceof URL)) return { bytes: await bytesOf(input), name };
    const url = resolveUrl(String(input).trim(), options.base);
    name = displayUrl(url);
    return { bytes: await fetchBytes(url, options, signal), name };
  } catch (error) {
    throw toDicomError(error, name, 'loader-failed', 'The file could not be read');
  }
}
