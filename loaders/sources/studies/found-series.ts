import type { Entry } from '../../../core/data/collection.js';
import type { SourceInput } from '../../../core/data/volume-loader.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import type { Instance, StudySeries } from '../../../core/study/extension.js';
import type { InstanceOutline } from '../../dicom/outline.js';
import type { FileInput } from '../read-bytes.js';
import type { Bounds } from './label-volumes.js';

/** A series as a viewer finds it, before any handler has seen it. */
export interface FoundSeries extends StudySeries, InstanceOutline {
  /** Images, or instances where the server does not say. */
  count: number | null;
  /** Whose study it is and when, where the files say. */
  heading?: { patientName?: string; patientId?: string; studyDate?: string; studyDescription?: string };
  /** The UIDs of it and its instances, by which another instance may refer to it. A file without has its digest. */
  knownAs: string[];
  /** All the files that it was found among, so that a viewport can tell of those that failed. Undefined on a server. */
  among?: readonly SourceInput[];
  /** Where its images are. Undefined on a server. */
  bounds?: Bounds;
  /** It is a volume without UIDs that holds labels. */
  isMask?: boolean;
}

export const keyOfInstance = ({ metadata }: Instance): string | undefined =>
  metadata.sopInstanceUid ?? (metadata as ImageMetadata).digest;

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
