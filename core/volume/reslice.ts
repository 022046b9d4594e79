import type { Vec3 } from '../geometry/vector.js';
import { InterpolationIntervals, neighborOf } from './interpolation-intervals.js';
import { blendLinear, clip, NUDGE, sampleNearest, type Run } from './slice-samples.js';
import { isLoaded, type Voxels } from './voxels.js';

/** Stands for a sample in a slice that is missing. NaN stands for one outside the data. */
export const MISSING = -Infinity;

/** Points in a volume's own coordinates: `width` by `height` of them, from `origin`. */
export interface SamplePoints {
  origin: Vec3;
  across: Vec3;
  down: Vec3;
  width: number;
  height: number;
}

/** Samples a row of points, a run at a time: along a run the two slices that matter stay the same. */
function sampleRow(
  out: Float32Array,
  voxels: Voxels,
  intervals: InterpolationIntervals,
  [x, y, start]: Vec3,
  [dx, dy, dw]: Vec3,
  smooth: boolean,
): void {
  const { edges, slices } = intervals;
  const { columns, rows } = voxels.plane;
  const w = start + (smooth ? 0 : NUDGE * voxels.gap);
  out.fill(NaN);
  for (let from = 0; from < out.length;) {
    const interval = intervals.at(w + from * dw);
    const edge = edges[dw > 0 ? interval + 1 : interval];
    const end = Math.abs(dw) < 1e-12 || edge === undefined ? out.length : Math.floor((edge - w) / dw) + 1;
    const run: Run = { from, to: Math.min(out.length, Math.max(from + 1, end)), x, y, dx, dy };
    from = run.to;
    const near = slices[interval >> 1];
    if (!near) continue;
    [run.from, run.to] = clip(run, near, columns, rows);
    if (run.from >= run.to) continue;
    if (!isLoaded(near)) out.fill(MISSING, run.from, run.to);
    else if (!smooth) sampleNearest(out, run, near, columns);
    else {
      blendLinear(out, run, near, columns, rows, 1, 0);
      const far = slices[neighborOf(interval)];
      if (!isLoaded(far)) continue;
      const gap = far.offset - near.offset;
      const weight = (start - near.offset) / gap;
      const dWeight = dw / gap;
      if (Math.abs(weight) > 1e-6 || Math.abs(dWeight) > 1e-9)
        blendLinear(out, run, far, columns, rows, weight, dWeight);
    }
  }
}

/** Folds one sample of a slab into those before it. `counts` is how many of those were values. */
function fold(out: Float32Array, counts: Uint32Array, samples: Float32Array, mode: Slab['mode']): void {
  const mip = mode === 'mip';
  const average = mode === 'average';
  for (let i = 0; i < out.length; i++) {
    const value = samples[i];
    if (!(value > MISSING)) {
      if (counts[i] === 0 && value === MISSING) out[i] = MISSING;
    } else if (counts[i]++ === 0) out[i] = value;
    else if (average) out[i] += (value - out[i]) / counts[i];
    else if (mip ? value > out[i] : value < out[i]) out[i] = value;
  }
}

/** The rescaled values of a volume at some points, or over a slab about each. It may reuse `spare`. */
export function reslice(
  voxels: Voxels,
  points: SamplePoints,
  slab: Slab,
  smooth: boolean,
  spare?: Float32Array,
): Float32Array {
  const { origin, across, down, width, height } = points;
  const intervals = new InterpolationIntervals(voxels);
  const depth = voxels.stepOf(slab.step);
  const values = spare?.length === width * height ? spare : new Float32Array(width * height);
  if (slab.count !== 1) values.fill(NaN);
  const samples = new Float32Array(width);
  const counts = new Uint32Array(width);
  for (let y = 0; y < height; y++) {
    const row = values.subarray(y * width, (y + 1) * width);
    if (slab.count > 1) counts.fill(0);
    for (let z = slab.first; z < slab.first + slab.count; z++) {
      const start = origin.map((value, axis) => value + y * down[axis] + z * depth[axis]) as Vec3;
      sampleRow(slab.count === 1 ? row : samples, voxels, intervals, start, across, smooth);
      if (slab.count > 1) fold(row, counts, samples, slab.mode);
    }
  }
  return values;
}

/** `count` samples for each pixel, a `step` in patient space apart, from `first` steps off the plane. */
export interface Slab {
  mode: 'mip' | 'minip' | 'average';
  first: number;
  count: number;
  step: Vec3;
}
