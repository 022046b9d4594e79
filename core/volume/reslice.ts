import type { Vec3 } from '../geometry/vector.js';
import type { Slab } from './drawables.js';
import { blendLinear, clip, NUDGE, sampleNearest, type Run } from './sheet-samples.js';
import type { Sheet, Voxels } from './voxels.js';

/** Stands for a sample in a slice that is missing. NaN stands for one outside the data. */
export const MISSING = -Infinity;

/** Points in a volume's own coordinates: `width` by `height` of them, from `origin`. */
export interface Lattice {
  origin: Vec3;
  across: Vec3;
  down: Vec3;
  width: number;
  height: number;
}

/** Whether every row lies over the same line of the sheets, as in a sagittal plane of an axial scan. */
export const isStacked = (across: Vec3, down: Vec3): boolean => Math.hypot(down[0], down[1], across[2]) < 1e-9;

/** Divides a volume along its normal. Zone `2k` is the half of sheet `k` that lies before it, and `2k + 1` the half after. */
class Zones {
  readonly sheets: Sheet[];
  /** The offset at which each zone starts, and the last ends. */
  readonly edges: number[];

  constructor({ known: sheets, start, end }: Voxels) {
    this.sheets = sheets;
    this.edges = [start];
    sheets.forEach(({ offset }, k) =>
      this.edges.push(offset, k + 1 < sheets.length ? (offset + sheets[k + 1].offset) / 2 : end),
    );
  }

  /** The index of the last edge at or below an offset, or -1. */
  at(offset: number): number {
    let low = -1;
    for (let high = this.edges.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.edges[middle] <= offset) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** The index of the sheet that a zone's own is interpolated with. */
const neighborOf = (zone: number): number => (zone >> 1) + (zone & 1 ? 1 : -1);

/** Samples a row of points, a run at a time: along a run the two slices that matter stay the same. */
function sampleRow(
  out: Float32Array,
  voxels: Voxels,
  zones: Zones,
  [x, y, start]: Vec3,
  [dx, dy, dw]: Vec3,
  smooth: boolean,
): void {
  const { edges, sheets } = zones;
  const { columns, rows } = voxels.plane;
  const w = start + (smooth ? 0 : NUDGE * voxels.gap);
  out.fill(NaN);
  for (let from = 0; from < out.length;) {
    const zone = zones.at(w + from * dw);
    const edge = edges[dw > 0 ? zone + 1 : zone];
    const end = Math.abs(dw) < 1e-12 || edge === undefined ? out.length : Math.floor((edge - w) / dw) + 1;
    const run: Run = { from, to: Math.min(out.length, Math.max(from + 1, end)), x, y, dx, dy };
    from = run.to;
    const near = sheets[zone >> 1];
    if (!near) continue;
    [run.from, run.to] = clip(run, near, columns, rows);
    if (run.from >= run.to) continue;
    if (!near.data) out.fill(MISSING, run.from, run.to);
    else if (!smooth) sampleNearest(out, run, near, columns);
    else {
      blendLinear(out, run, near, columns, rows, 1, 0);
      const far = sheets[neighborOf(zone)];
      if (!far?.data) continue;
      const gap = far.offset - near.offset;
      const [weight, dWeight] = [(start - near.offset) / gap, dw / gap];
      if (Math.abs(weight) > 1e-6 || Math.abs(dWeight) > 1e-9)
        blendLinear(out, run, far, columns, rows, weight, dWeight);
    }
  }
}

function mix(
  out: Float32Array,
  at: number,
  from: number,
  to: number,
  near: Float32Array,
  far: Float32Array,
  weight: number,
): void {
  for (let i = from; i < to; i++) out[at + i] = near[i] + weight * (far[i] - near[i]);
}

/** Interpolates a stacked lattice. Each sheet is sampled once, however many rows lie by it. */
function sampleStacked(
  out: Float32Array,
  voxels: Voxels,
  zones: Zones,
  { origin, across, down, width, height }: Lattice,
): void {
  const { sheets } = zones;
  const { columns, rows } = voxels.plane;
  const run: Run = { from: 0, to: width, x: origin[0], y: origin[1], dx: across[0], dy: across[1] };
  // Of the last sheets with an even and an odd index.
  const [lines, held] = [
    [new Float32Array(width), new Float32Array(width)],
    [-1, -1],
  ];
  const lineOf = (index: number): Float32Array => {
    if (held[index & 1] !== index) blendLinear(lines[index & 1], run, sheets[index], columns, rows, 1, 0);
    held[index & 1] = index;
    return lines[index & 1];
  };
  let [shift, from, to] = [[NaN, NaN], 0, 0];
  out.fill(NaN);
  for (let y = 0; y < height; y++) {
    const w = origin[2] + y * down[2];
    const zone = zones.at(w);
    const near = sheets[zone >> 1];
    if (!near) continue;
    if (near.shift[0] !== shift[0] || near.shift[1] !== shift[1]) [from, to] = clip(run, near, columns, rows);
    shift = near.shift;
    if (from >= to) continue;
    const far = sheets[neighborOf(zone)];
    const weight = far?.data ? (w - near.offset) / (far.offset - near.offset) : 0;
    if (!near.data) out.fill(MISSING, y * width + from, y * width + to);
    else if (weight > 1e-6) mix(out, y * width, from, to, lineOf(zone >> 1), lineOf(neighborOf(zone)), weight);
    else out.set(lineOf(zone >> 1).subarray(from, to), y * width + from);
  }
}

/** Folds one sample of a slab into those before it. `counts` is how many of those were values. */
function fold(out: Float32Array, counts: Uint32Array, samples: Float32Array, mode: Slab['mode']): void {
  const [mip, average] = [mode === 'mip', mode === 'average'];
  for (let i = 0; i < out.length; i++) {
    const value = samples[i];
    if (!(value > MISSING)) {
      if (counts[i] === 0 && value === MISSING) out[i] = MISSING;
    } else if (counts[i]++ === 0) out[i] = value;
    else if (average) out[i] += (value - out[i]) / counts[i];
    else if (mip ? value > out[i] : value < out[i]) out[i] = value;
  }
}

/** The rescaled values of a volume at the points of a lattice, or over a slab about each. It may reuse `spare`. */
export function reslice(
  voxels: Voxels,
  lattice: Lattice,
  slab: Slab,
  smooth: boolean,
  spare?: Float32Array,
): Float32Array {
  const { origin, across, down, width, height } = lattice;
  const zones = new Zones(voxels);
  const depth = voxels.stepOf(slab.step);
  const values = spare?.length === width * height ? spare : new Float32Array(width * height);
  if (smooth && slab.count === 1 && isStacked(across, down)) {
    const first = origin.map((value, axis) => value + slab.first * depth[axis]) as Vec3;
    sampleStacked(values, voxels, zones, { ...lattice, origin: first });
    return values;
  }
  if (slab.count !== 1) values.fill(NaN);
  const [samples, counts] = [new Float32Array(width), new Uint32Array(width)];
  for (let y = 0; y < height; y++) {
    const row = values.subarray(y * width, (y + 1) * width);
    if (slab.count > 1) counts.fill(0);
    for (let z = slab.first; z < slab.first + slab.count; z++) {
      const start = origin.map((value, axis) => value + y * down[axis] + z * depth[axis]) as Vec3;
      sampleRow(slab.count === 1 ? row : samples, voxels, zones, start, across, smooth);
      if (slab.count > 1) fold(row, counts, samples, slab.mode);
    }
  }
  return values;
}
