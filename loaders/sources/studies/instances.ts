import type { Entry } from '../../../core/data/collection.js';
import type { Instance } from '../../../core/study/extension.js';
import type { FileInput } from '../read-bytes.js';

/** Undefined for a file that is not DICOM or could not be read. `fetchFile` gives the bytes of a source. */
export function instanceOf(
  entry: Entry,
  fetchFile: (input: FileInput, uid: string) => Promise<Uint8Array>,
): Instance | undefined {
  const { source, images, error } = entry;
  const metadata = images?.[0] ?? (error?.code === 'no-image' ? error.identify?.() : undefined);
  if (!metadata) return undefined;
  const input = (source.data ?? (source.bytes || source.known || !source.url ? source : source.url)) as FileInput;
  const file = async (): Promise<Blob> =>
    new Blob([(await fetchFile(input, metadata.sopInstanceUid ?? '')) as BlobPart]);
  return { metadata, source: input, file };
}
