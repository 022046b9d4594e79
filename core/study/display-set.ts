import type { SourceInput } from '../data/volume-loader.js';
import type { Vec3 } from '../geometry/vector.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { DisplaySet, Instance, StudySeries } from './extension.js';

/** What a viewer opens: files, or if there are none, a study on the gateway. */
export interface StudySource {
  inputs: readonly SourceInput[];
  study: string;
}

export const NO_SOURCE: StudySource = { inputs: [], study: '' };

export const isEmptySource = ({ inputs, study }: StudySource): boolean => inputs.length === 0 && !study;

/** The least and the greatest x, y and z, in LPS millimetres. */
export type Bounds = [Vec3, Vec3];

export interface Patient {
  patientId?: string | null;
  patientName?: string | null;
}

export type MakeThumbnail = (signal: AbortSignal) => Promise<HTMLCanvasElement>;

/** A series as a viewer finds it, before any SOP class handler has seen it. */
export interface FoundSeries extends StudySeries {
  frameOfReferenceUid?: string;
  /** The UIDs of the series, instances and frames of reference that it references. */
  refersTo: Set<string>;
  /** It is a report with shapes in it. */
  hasGraphics: boolean;
  /** Images, or instances where the server does not say. */
  count: number | null;
  /** Whose study it is and when, where the files say. */
  heading?: { patientName?: string; patientId?: string; studyDate?: string; studyDescription?: string };
  /** The UIDs of the series and its instances. A file without a UID is known by its digest. */
  knownAs: string[];
  /** All the files that it was found among, so that a viewport can tell of those that failed. Undefined on a server. */
  among?: readonly SourceInput[];
  /** Where its images are. Undefined on a server. */
  bounds?: Bounds;
  /** It is a volume without UIDs that holds labels. */
  isMask?: boolean;
  thumbnail?: MakeThumbnail;
}

/** A display set, with what the model knows of it beyond the public members. */
export interface ListedSet extends DisplaySet {
  series: FoundSeries;
  /** The number of images. Null if it has none, or the server does not say. */
  count: number | null;
  thumbnail?: MakeThumbnail;
}

/** Whether a stack or a volume viewport shows it. */
export const isImageSet = (set: ListedSet | undefined): boolean => set?.viewport === 'image';

export const keyOfInstance = ({ metadata }: Instance): string | undefined =>
  metadata.sopInstanceUid ?? (metadata as ImageMetadata).digest;

/** The second display set of a series has the id `UID 2`. */
export const seriesUidOf = (displaySetId: string): string => displaySetId.split(' ')[0];
