import type { DicomError } from '../base/problem.js';
import type { Entry } from '../data/collection.js';
import type { Plane } from '../geometry/plane.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { ValueScale } from '../image/value-scale.js';

/** A place in a stack, which a file holds even while it is unread or if it cannot be read. */
export interface Slice {
  entry: Entry;
  frame: number;
  /** Why the frame could not be decoded. */
  error?: DicomError;
  metadata?: ImageMetadata;
  plane?: Plane;
  scale?: ValueScale;
}

/** A slice whose header has been read. */
export type ImageSlice = Slice & Required<Pick<Slice, 'metadata' | 'plane' | 'scale'>>;

export const hasImage = (slice: Slice | undefined): slice is ImageSlice => slice?.metadata !== undefined;

export const errorOf = (slice: Slice): DicomError | undefined => slice.error ?? slice.entry.error;
