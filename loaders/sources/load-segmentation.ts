import { onDemand } from '../../core/base/lazy.js';
import type { Problem } from '../../core/base/problem.js';
import type { Engine } from '../../core/engine/engine.js';
import type { RunLengthMap } from '../../core/labelmap/run-length-map.js';
import type { VoxelGrid } from '../../core/labelmap/voxel-grid.js';
import type { LoadedSeries } from './load-series.js';

export type SegmentationInput = string | URL | Blob | ArrayBuffer | ArrayBufferView;

export interface SegmentationOptions {
  /** What `loadSeries` gave. The mask is checked against them, and an RTSTRUCT is filled on their grid. */
  images?: LoadedSeries;
  credentials?: 'same-origin' | 'include';
  engine?: Engine;
  signal?: AbortSignal;
}

export interface LoadedSegment {
  /** The file's segment number, ROI number or label value. */
  index: number;
  label: string;
  /** `#rrggbb`. */
  color: string;
  voxelCount: number;
  volumeMl: number;
  /** Where the voxels of `mask` are in the patient. */
  grid: VoxelGrid;
  mask: RunLengthMap<boolean>;
}

export interface LoadedSegmentation {
  segments: LoadedSegment[];
  warnings: Problem[];
}

/** Reads DICOM SEG, RTSTRUCT and NIfTI masks without an element. It works in Node too. */
export async function loadSegmentation(
  input: SegmentationInput | readonly SegmentationInput[],
  options: SegmentationOptions = {},
): Promise<LoadedSegmentation> {
  return (await onDemand(() => import('./read-segmentation.js'), 'masks')).load([input].flat(), options);
}
