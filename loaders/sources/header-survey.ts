// Reads only the headers of files whose pixels nobody needs yet.

import { ELSEWHERE } from '../../core/data/cache.js';
import { Collection, isPending } from '../../core/data/collection.js';
import type { ReadContext, Source } from '../../core/data/source.js';
import type { ImageMetadata } from '../../core/image/image-metadata.js';
import { isPlainUrl } from './plain-url.js';
import { readHeaderOnly } from './read-header.js';
import { isBlob, serverCodeFor, type SourceOptions } from './sources.js';

/** Headers come after the slice on screen and its nearest neighbours, and before the other slices. */
const PRIORITY = 3;

/** Files that would be read whole for their header, and then again. A name that misleads costs only time. */
const NOT_DICOM = /\.(json|zip|gz|nii|nrrd|mha|png|jpe?g)$|DICOMDIR$/i;

/** The metadata of a file's frames. Undefined if the file has to be read whole for that. */
export async function surveyFile(
  source: Source,
  options: SourceOptions,
  { signal, onProgress }: ReadContext,
): Promise<ImageMetadata[] | undefined> {
  const { data, url, name } = source;
  const isPlain = url && !('served' in source) && isPlainUrl(url, options.engine) && !serverCodeFor(url, options);
  if (NOT_DICOM.test(name) || !(isBlob(data) || isPlain)) return undefined;
  const { images } = await readHeaderOnly(source, options, signal, () => onProgress(0));
  // An image without a UID goes by a digest of its whole file.
  return images[0]?.sopInstanceUid ? images : undefined;
}

/** Until `signal` aborts, whoever opens these sources reads only the header of each file that is not on screen. */
export function surveyHeaders(sources: Source[], options: SourceOptions, signal: AbortSignal): void {
  signal.throwIfAborted();
  let seen: unknown;
  const markFiles = (): void => {
    const { entries } = collection;
    // A lone file is about to be shown. The array is new whenever a list has been opened.
    if (entries === seen || entries.length < 2) return;
    seen = entries;
    for (const { source, file } of entries) file.survey = (context) => surveyFile(source, options, context);
  };
  const collection: Collection = new Collection(options.engine, sources, {
    priority: (entry) => (isPending(entry) ? PRIORITY : ELSEWHERE),
    onEntryRead: markFiles,
    onProgress: () => undefined,
  });
  markFiles();
  signal.addEventListener('abort', () => collection.dispose());
}
