import { addScaled, type Vec3 } from '../geometry/vector.js';
import { InterpolationIntervals, neighborOf } from './interpolation-intervals.js';
import type { SamplePoints, Slab } from './reslice.js';
import { blendLinear, clip, type Run } from './slice-samples.js';
import { isLoaded, type LoadedSlice, type Voxels } from './voxels.js';

/** Whether an interpolated plane is at right angles to the slices, as a sagittal plane of an axial scan is. */
export const isPerpendicular = (across: Vec3, down: Vec3, slab: Slab, smooth: boolean): boolean =>
  smooth && slab.count === 1 && Math.hypot(down[0], down[1], across[2]) < 1e-9;

/** One row of a plane, as a blend of two lines. It is inside the data from `from` up to `to`. */
export interface PerpendicularRow {
  from: number;
  to: number;
  /** Where each line starts in the values. `near` is -1 in a slice that is missing. */
  near: number;
  far: number;
  /** The share of `far`. A row on one line takes half of it twice, because 0 × Infinity would be NaN. */
  weight: number;
}

/** A plane at right angles to the slices. It meets each slice in one line of values, and each row blends two lines. */
export interface PerpendicularPlane {
  values: Float32Array;
  rows: PerpendicularRow[];
}

/** Samples each slice once, however many rows use it. `slab` has one sample. It may reuse `spare`. */
export function samplePerpendicular(
  voxels: Voxels,
  points: SamplePoints,
  slab: Slab,
  spare?: Float32Array,
): PerpendicularPlane {
  const { across, down, width, height } = points;
  const { columns, rows: depth } = voxels.plane;
  const origin = addScaled(points.origin, voxels.stepOf(slab.step), slab.first);
  const intervals = new InterpolationIntervals(voxels);
  const { slices } = intervals;
  const run: Run = { from: 0, to: width, x: origin[0], y: origin[1], dx: across[0], dy: across[1] };
  const length = width * Math.min(slices.length, 2 * height);
  const values = spare?.length === length ? spare : new Float32Array(length);
  const starts = new Int32Array(slices.length).fill(-1);
  let used = 0;
  const lineOf = (slice: LoadedSlice, index: number): number => {
    if (starts[index] < 0) {
      starts[index] = used;
      blendLinear(values.subarray(used, (used += width)), run, slice, columns, depth, 1, 0);
    }
    return starts[index];
  };

  const rows: PerpendicularRow[] = [];
  let shift = [NaN, NaN];
  let from = 0;
  let to = 0;
  for (let y = 0; y < height; y++) {
    const row: PerpendicularRow = (rows[y] = { from: 0, to: 0, near: -1, far: -1, weight: 0.5 });
    const w = origin[2] + y * down[2];
    const interval = intervals.at(w);
    const near = slices[interval >> 1];
    if (!near) continue;
    if (near.shift[0] !== shift[0] || near.shift[1] !== shift[1]) [from, to] = clip(run, near, columns, depth);
    shift = near.shift;
    if (from >= to) continue;
    row.from = from;
    row.to = to;
    if (!isLoaded(near)) continue;
    row.near = row.far = lineOf(near, interval >> 1);
    const far = slices[neighborOf(interval)];
    if (!isLoaded(far)) continue;
    const weight = (w - near.offset) / (far.offset - near.offset);
    if (weight <= 1e-6) continue;
    row.far = lineOf(far, neighborOf(interval));
    row.weight = weight;
  }
  return { values, rows };
}
