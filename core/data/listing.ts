import type { DicomError } from '../base/problem.js';
import type { ImageMetadata } from '../image/image-metadata.js';

/** What a study index says of one of its files. */
export interface Listing {
  /** Its frames. The source's `known` is the first of them. */
  images?: ImageMetadata[];
  /** For a file that is not images, such as a report: what reading it would give, so that it need not be fetched. */
  skipped?: DicomError;
  /** What such a file references, and whether it has shapes in it. */
  summary?: { refersTo: string[]; hasGraphics: boolean };
  /** The URL of a picture of its series. */
  thumbnail?: string;
}
