// labelmap/ holds masks as runs of voxels on a `VoxelGrid`, and the algorithms on them: brush, fill, threshold,
// interpolation, resampling, tracing and statistics. It has no history and draws nothing.

import type { Code } from '../image/codes.js';
import type { RunLengthMap } from './run-length-map.js';
import type { VoxelGrid } from './voxel-grid.js';

/** The voxels of one segment: true inside. Never changed once a segment holds it: an edit makes another. */
export type Mask = RunLengthMap<boolean>;

/** A file that segments were read from. Its reader adds what is needed to write it back. */
export interface MaskSource {
  /** A new segment gets a higher index, since other files may refer to this file's numbers. */
  readonly highestIndex: number;
}

/** One labelled region. Never changed: an edit makes another with the same index. Segments may overlap. */
export interface Segment {
  /** The file's segment number, ROI number or label value, from 1. */
  index: number;
  label: string;
  /** `#rrggbb`. */
  color: string;
  visible: boolean;
  locked: boolean;
  /** What `mask` is indexed by. Segments of one file share the object. */
  grid: VoxelGrid;
  mask: Mask;
  description?: string;
  /** Segmented Property Category and Type, with the type's modifiers, and the Anatomic Region (PS3.3 C.8.20.4). */
  category?: Code;
  type?: Code;
  modifiers?: Code[];
  region?: Code;
  algorithm?: { type: 'AUTOMATIC' | 'SEMIAUTOMATIC' | 'MANUAL'; name?: string };
  /** RT ROI Interpreted Type, such as `GTV` or `ORGAN` (PS3.3 C.8.8.8.1). */
  interpretedType?: string;
  /** The file that it was read from, or to whose segments it was added. */
  source?: MaskSource;
  /** What it was when it was read, with the number that it has in that file. */
  asRead?: Segment;
}
