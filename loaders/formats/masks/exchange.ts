import type { WorkOptions } from '../../../core/base/long-work.js';
import type { Problem } from '../../../core/base/problem.js';
import type { RawVolume } from '../../../core/data/volume-loader.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import type { NamedBytes } from '../../bytes/bytes.js';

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

/** A mask as a typed array. Without `dimensions`, it is on the voxels that the viewport's `voxels()` gives. */
export interface LabelVolume extends Partial<RawVolume> {
  /** A label for each voxel, row by row and slice by slice. 0 is the background. */
  voxels: RawVolume['voxels'];
  /** By label value. */
  segments?: Record<number, { label?: string; color?: string }>;
}

export type MaskFormat = 'seg' | 'rtstruct' | 'nifti' | 'nrrd';

/** What a mask is read from. With a `volume`, the bytes do not count. */
export type MaskFile = NamedBytes & { volume?: LabelVolume };

export interface WriteOptions extends WorkOptions {
  /** The Segmentation Type of a SEG. The default is `binary`. */
  type?: 'binary' | 'fractional' | 'labelmap';
  /** Whether a NIfTI is a `.nii.gz`, as it is by default, or a `.nii`; and whether a NRRD is compressed. */
  gzip?: boolean;
}

/** The place of a new structure set among its versions, by SOP Instance UID. */
export interface Lineage {
  uid?: string;
  /** The default is the set that its segments were read from. */
  replaces?: string;
}
