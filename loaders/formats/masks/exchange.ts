import type { Problem } from '../../../core/base/problem.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { Segment } from '../../../core/labelmap/segment.js';

export type { MaskTarget } from '../../../core/labelmap/target.js';

export interface Masks {
  /** No two have the same index. */
  segments: Segment[];
  warnings: Problem[];
}

export interface ReadOptions {
  /** Whose workers decode compressed frames. */
  engine?: Engine;
  signal?: AbortSignal;
}

export type MaskFormat = 'seg' | 'rtstruct' | 'nifti';

export interface WriteOptions {
  /** The Segmentation Type of a SEG. The default is `binary`. */
  type?: 'binary' | 'fractional' | 'labelmap';
  /** Whether a NIfTI is a `.nii.gz`, as it is by default, or a `.nii`. */
  gzip?: boolean;
}

/** The place of a new structure set among its versions, by SOP Instance UID. */
export interface Lineage {
  uid?: string;
  /** The default is the set that its segments were read from. */
  replaces?: string;
}
