import { withIdleTimeout } from '../../core/base/idle-timeout.js';
import { toDicomError } from '../../core/base/problem.js';
import type { ImageFile, ReadContext, Source } from '../../core/data/source.js';
import type { ImageMetadata } from '../../core/image/image-metadata.js';
import { openBlob, type OpenedFile } from '../bytes/file-bytes.js';
import type { DataSet } from '../dicom/data-set.js';
import { readOpening } from '../dicom/header.js';
import { readImageFile } from '../dicom/image/dicom-image.js';
import { readContent } from '../formats/content.js';
import { isZip } from '../formats/zip-file.js';
import { RemoteFile } from './large/remote-file.js';
import { isPlainUrl } from './plain-url.js';
import { isBlob, serverCodeFor, type SourceOptions } from './sources.js';

/** Most headers fit this. */
const FIRST_READ = 2 ** 13;

export interface FileHeader {
  /** As the file has them, before any metadata provider. Empty for an archive or a list of files. */
  images: ImageMetadata[];
  /** Only a DICOM image has these two. The data set may hold a part of the pixels, or all of them. */
  meta?: DataSet;
  dataSet?: DataSet;
}

/** Undefined for a source that only its own `read` can reach. */
async function open(
  { data, url }: Source,
  options: SourceOptions,
  context: ReadContext,
  lifetime: AbortSignal,
): Promise<OpenedFile | undefined> {
  if (isBlob(data)) return openBlob(data);
  if (!url || !isPlainUrl(url, options.engine)) return undefined;
  const onServer = await (await serverCodeFor(url, options))?.locate(url, options, context);
  return onServer ? undefined : new RemoteFile(url, options, lifetime);
}

async function readImages(file: OpenedFile, { engine }: SourceOptions, context: ReadContext): Promise<object> {
  const { head, ended, header } = await readOpening(file, FIRST_READ, context);
  if (header) return readImageFile(header, engine, header.pixelLength);
  return isZip(head) ? {} : readContent(ended ? head : await file.whole(context), engine);
}

/**
 * The metadata of a file's images, with as few of its bytes as will do. A DICOM image at a plain URL or in a Blob is read
 * only up to its pixels. Any other file is read whole. It does not wait its turn in the engine's queue.
 */
export async function readHeaderOnly(
  source: Source,
  options: SourceOptions,
  signal: AbortSignal,
  onBytes?: () => void,
): Promise<FileHeader> {
  const { engine } = options;
  const lifetime = new AbortController();
  try {
    const content: Partial<ImageFile> = await withIdleTimeout(engine.timeout, signal, async (own, heard) => {
      const onProgress = (): void => {
        heard();
        onBytes?.();
      };
      const context = { signal: own, onProgress };
      const file = await open(source, options, context, lifetime.signal);
      return file ? readImages(file, options, context) : source.read(context);
    });
    const [meta, dataSet] = (content.header ?? []) as DataSet[];
    return { images: content.images ?? [], meta, dataSet };
  } catch (error) {
    signal.throwIfAborted();
    throw toDicomError(error, source.name, 'loader-failed', 'The file could not be loaded');
  } finally {
    lifetime.abort();
  }
}
