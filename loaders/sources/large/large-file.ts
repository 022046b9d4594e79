import { onDemand } from '../../../core/base/lazy.js';
import type { ImageFile, ReadContext, Source, SourceList } from '../../../core/data/source.js';
import { openBlob } from '../../bytes/file-bytes.js';
import { readOpening } from '../../dicom/header.js';
import { isWorthParts, readImageInParts } from '../../dicom/image/frames-in-parts.js';
import { readContent, type Content } from '../../formats/content.js';
import { isZip } from '../../formats/zip-file.js';
import type { SourceOptions } from '../sources.js';
import { keepDownload, keptDownload } from './kept-downloads.js';
import { RemoteFile, type FirstAnswer } from './remote-file.js';

/** This holds the header of most files with a few hundred frames. */
const FIRST_READ = 2 ** 16;

/** Opens a ZIP archive or a DICOM file of several frames without reading it all. Any other file is read whole. */
export async function readLargeFile(
  input: Blob | FirstAnswer,
  source: Source,
  options: SourceOptions,
  given: ReadContext,
): Promise<Content | ImageFile | SourceList> {
  const { engine } = options;
  const answer = 'response' in input ? input : undefined;
  const again = answer && given.lifetime && (await keptDownload(answer, given.lifetime));
  if (again) return readContent(again, engine);

  // A download runs on after this only for a file that is read in parts, and only if the caller keeps the file.
  const own = new AbortController();
  const lifetime = own.signal;
  const stop = (): void => own.abort();
  // The progress of a header is not that of the file.
  const context = { signal: given.signal, lifetime, onProgress: (loaded: number) => given.onProgress(loaded) };
  given.signal.addEventListener('abort', stop);
  if (given.signal.aborted) stop();
  const file = 'response' in input ? new RemoteFile(source.url!, options, lifetime, input) : openBlob(input);
  let isKept = false;
  try {
    const { head, ended, header } = await readOpening(file, FIRST_READ, context);
    if (ended) return await readContent(head, engine);
    if (!(header ? isWorthParts(header) : isZip(head))) {
      const bytes = await file.whole(given);
      const content = await readContent(bytes, engine);
      if (answer && given.lifetime && 'images' in content)
        await keepDownload(answer, bytes, content, engine, given.lifetime);
      return content;
    }

    await file.inParts(context);
    const zipCode = (): Promise<typeof import('./large-zip.js')> =>
      onDemand(() => import('./large-zip.js'), 'ZIP files');
    const content = header
      ? await readImageInParts(header, head, file, engine, lifetime)
      : await (await zipCode()).readLargeZip(file, head, source, options, context);
    isKept = given.lifetime?.aborted === false;
    given.lifetime?.addEventListener('abort', stop);
    return content;
  } finally {
    if (!isKept) stop();
  }
}
