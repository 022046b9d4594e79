import { addScaled, type Vec3 } from '../geometry/vector.js';
import { InterpolationIntervals, neighborOf } from './interpolation-intervals.js';
import type { SamplePoints, Slab } from './reslice.js';
import { blendLinear, clip, type Run } from './slice-samples.js';
import type { Voxels } from './voxels.js';

/** Whether this is a smooth plane whose rows all lie over one line of the sheets, as a sagittal one of an axial scan does. */
export const isStacked = (across: Vec3, down: Vec3, slab: Slab, smooth: boolean): boolean =>
  smooth && slab.count === 1 && Math.hypot(down[0], down[1], across[2]) < 1e-9;

/** One row of a plane, as a blend of two lines. It is inside the data from `from` up to `to`. */
export interface StackedRow {
  from: number;
  to: number;
  /** Where each line starts in the values. `near` is -1 in a slice that is missing. */
  near: number;
  far: number;
  /** The share of `far`. A row on one line takes half of it twice, since nought times an infinite value is no number. */
  weight: number;
}

/** A plane that stands on the sheets: a line of rescaled values from each sheet that it needs, and how its rows blend them. */
export interface Stacked {
  values: Float32Array;
  rows: StackedRow[];
}

/** Samples each sheet once, however many rows lie by it. `slab` has one sample. It may reuse `spare`. */
export function sampleStacked(voxels: Voxels, lattice: SamplePoints, slab: Slab, spare?: Float32Array): Stacked {
  const { across, down, width, height } = lattice;
  const { columns, rows: depth } = voxels.plane;
  const origin = addScaled(lattice.origin, voxels.stepOf(slab.step), slab.first);
  const intervals = new InterpolationIntervals(voxels);
  const { sheets } = intervals;
  const run: Run = { from: 0, to: width, x: origin[0], y: origin[1], dx: across[0], dy: across[1] };
  const length = width * Math.min(sheets.length, 2 * height);
  const values = spare?.length === length ? spare : new Float32Array(length);
  const starts = new Int32Array(sheets.length).fill(-1);
  let used = 0;
  const lineOf = (index: number): number => {
    if (starts[index] < 0) {
      starts[index] = used;
      blendLinear(values.subarray(used, (used += width)), run, sheets[index], columns, depth, 1, 0);
    }
    return starts[index];
  };

  const rows: StackedRow[] = [];
  let shift = [NaN, NaN];
  let from = 0;
  let to = 0;
  for (let y = 0; y < height; y++) {
    const row: StackedRow = (rows[y] = { from: 0, to: 0, near: -1, far: -1, weight: 0.5 });
    const w = origin[2] + y * down[2];
    const zone = intervals.at(w);
    const near = sheets[zone >> 1];
    if (!near) continue;
    if (near.shift[0] !== shift[0] || near.shift[1] !== shift[1]) [from, to] = clip(run, near, columns, depth);
    shift = near.shift;
    if (from >= to) continue;
    row.from = from;
    row.to = to;
    if (!near.data) continue;
    row.near = row.far = lineOf(zone >> 1);
    const far = sheets[neighborOf(zone)];
    const weight = far?.data ? (w - near.offset) / (far.offset - near.offset) : 0;
    if (weight <= 1e-6) continue;
    row.far = lineOf(neighborOf(zone));
    row.weight = weight;
  }
  return { values, rows };
}
