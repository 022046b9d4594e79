import type { Picked } from '../viewport/pick.js';
import type { Annotation } from './annotations/annotation.js';
import type { SegmentInfo } from './segmentation/segment-measures.js';

/** What `pick()` and the `pick` event give. */
export interface PickResult extends Picked {
  /** The segments that show there, the smallest first. */
  segments: SegmentInfo[];
  /** The annotation whose text, line or inside is there. */
  annotation: Annotation | null;
}
