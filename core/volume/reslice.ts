import type { Vec3 } from '../geometry/vector.js';
import type { Slab } from './drawables.js';
import type { Sheet, Voxels } from './voxels.js';

/** Stands for a sample in a slice that is missing. NaN stands for one outside the data. */
export const MISSING = -Infinity;

/** Ties, as on a plane half-way between two slices, go the same way whatever the rounding. The shader has it too. */
export const NUDGE = 1e-3;

/** Points in a volume's own coordinates: `width` by `height` of them, from `origin`. */
export interface Lattice {
  origin: Vec3;
  across: Vec3;
  down: Vec3;
  width: number;
  height: number;
}

/** The part of a row from `from` up to `to`, whose point `i` is at `x + i × dx` and `y + i × dy` of the first sheet. */
interface Run {
  from: number;
  to: number;
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** Narrows a run to where it is inside a sheet. */
function clip(run: Run, { shift }: Sheet, columns: number, rows: number): [from: number, to: number] {
  let { from, to } = run;
  for (const [start, step, size] of [
    [run.x - shift[0] + 0.5 + NUDGE, run.dx, columns],
    [run.y - shift[1] + 0.5 + NUDGE, run.dy, rows],
  ]) {
    if (Math.abs(step) < 1e-12) {
      if (start < 0 || start >= size) return [from, from];
    } else {
      const [enter, leave] = [-start / step, (size - 1e-6 - start) / step];
      from = Math.max(from, Math.ceil(Math.min(enter, leave)));
      to = Math.min(to, Math.floor(Math.max(enter, leave)) + 1);
    }
  }
  return [from, to];
}

function sampleNearest(
  out: Float32Array,
  { from, to, x, y, dx, dy }: Run,
  { data, shift }: Sheet,
  columns: number,
): void {
  const { pixels, slope, intercept } = data!;
  const [left, top] = [x - shift[0] + 0.5 + NUDGE, y - shift[1] + 0.5 + NUDGE];
  for (let i = from; i < to; i++)
    out[i] = pixels[((top + i * dy) | 0) * columns + ((left + i * dx) | 0)] * slope + intercept;
}

/** Whether `count` points a `step` apart all fall on the centres of `size` pixels, where there is nothing to interpolate. */
function isOnPixels(start: number, step: number, count: number, size: number): boolean {
  const [first, stride] = [Math.round(start), Math.round(step)];
  const last = first + (count - 1) * stride;
  const error = Math.abs(start - first) + count * Math.abs(step - stride);
  return error < 1e-6 && Math.min(first, last) >= 0 && Math.max(first, last) < size;
}

/** Blends a sheet's bilinear samples into `out`, with a weight of `weight + i × dWeight`. */
function blendLinear(
  out: Float32Array,
  run: Run,
  sheet: Sheet,
  columns: number,
  rows: number,
  weight: number,
  dWeight: number,
): void {
  const { from, to, dx, dy } = run;
  const { pixels, slope, intercept } = sheet.data!;
  const [left, top, lastX, lastY] = [run.x - sheet.shift[0], run.y - sheet.shift[1], columns - 1, rows - 1];
  const whole = weight === 1 && dWeight === 0;
  if (whole && isOnPixels(left, dx, to, columns) && isOnPixels(top, dy, to, rows)) {
    const stride = Math.round(dy) * columns + Math.round(dx);
    let at = Math.round(top) * columns + Math.round(left) + from * stride;
    for (let i = from; i < to; i++, at += stride) out[i] = pixels[at] * slope + intercept;
    return;
  }
  for (let i = from; i < to; i++) {
    let x = left + i * dx;
    let y = top + i * dy;
    x = x < 0 ? 0 : x > lastX ? lastX : x;
    y = y < 0 ? 0 : y > lastY ? lastY : y;
    const column = x | 0;
    const row = y | 0;
    const fx = x - column;
    const fy = y - row;
    const at = row * columns + column;
    let value = pixels[at];
    if (fx > 1e-6) value += fx * (pixels[at + 1] - value);
    if (fy > 1e-6) {
      let below = pixels[at + columns];
      if (fx > 1e-6) below += fx * (pixels[at + columns + 1] - below);
      value += fy * (below - value);
    }
    value = value * slope + intercept;
    out[i] = whole ? value : out[i] + (weight + i * dWeight) * (value - out[i]);
  }
}

/** Whether every row lies over the same line of the sheets, as in a sagittal plane of an axial scan. */
export const isStacked = (across: Vec3, down: Vec3): boolean => Math.hypot(down[0], down[1], across[2]) < 1e-9;

/** Blends a line that has been sampled already into `out`. */
function blendLine(out: Float32Array, { from, to }: Run, line: Float32Array, weight: number): void {
  if (weight === 1) out.set(line.subarray(from, to), from);
  else for (let i = from; i < to; i++) out[i] += weight * (line[i] - out[i]);
}

/** Samples rows of points, a run at a time: along a run the two slices that matter stay the same. */
class RowSampler {
  private readonly sheets: Sheet[];
  /** The offsets at which the nearest sheet, or the side of it, changes: start, first sheet, half-way, second sheet… */
  private readonly edges: number[];
  /** The last two sheets' samples, if the rows are `stacked`. */
  private readonly lines: { sheet?: Sheet; values: Float32Array }[] = [];

  constructor(
    private readonly voxels: Voxels,
    private readonly smooth: boolean,
    private readonly stacked: boolean,
  ) {
    const sheets = (this.sheets = voxels.known);
    const halfWay = (k: number): number =>
      k + 1 < sheets.length ? (sheets[k].offset + sheets[k + 1].offset) / 2 : voxels.end;
    this.edges = [voxels.start, ...sheets.flatMap(({ offset }, k) => [offset, halfWay(k)])];
  }

  sample(out: Float32Array, [x, y, start]: Vec3, [dx, dy, dw]: Vec3): void {
    const { edges, sheets } = this;
    const { columns, rows } = this.voxels.plane;
    const w = start + (this.smooth ? 0 : NUDGE * this.voxels.gap);
    out.fill(NaN);
    for (let from = 0; from < out.length;) {
      const zone = this.zoneOf(w + from * dw);
      const edge = edges[dw > 0 ? zone + 1 : zone];
      const end = Math.abs(dw) < 1e-12 || edge === undefined ? out.length : Math.floor((edge - w) / dw) + 1;
      const run: Run = { from, to: Math.min(out.length, Math.max(from + 1, end)), x, y, dx, dy };
      from = run.to;
      const near = sheets[zone >> 1];
      if (!near) continue;
      [run.from, run.to] = clip(run, near, columns, rows);
      if (run.from >= run.to) continue;
      if (!near.data) out.fill(MISSING, run.from, run.to);
      else if (!this.smooth) sampleNearest(out, run, near, columns);
      else {
        this.blend(out, run, zone >> 1, 1, 0);
        const other = (zone >> 1) + (zone & 1 ? 1 : -1);
        const far = sheets[other];
        if (!far?.data) continue;
        const gap = far.offset - near.offset;
        const [weight, dWeight] = [(start - near.offset) / gap, dw / gap];
        if (Math.abs(weight) > 1e-6 || Math.abs(dWeight) > 1e-9) this.blend(out, run, other, weight, dWeight);
      }
    }
  }

  private blend(out: Float32Array, run: Run, index: number, weight: number, dWeight: number): void {
    const sheet = this.sheets[index];
    const { columns, rows } = this.voxels.plane;
    if (!this.stacked) return blendLinear(out, run, sheet, columns, rows, weight, dWeight);
    const line = (this.lines[index & 1] ??= { values: new Float32Array(out.length) });
    if (line.sheet !== sheet) blendLinear(line.values, { ...run, from: 0, to: out.length }, sheet, columns, rows, 1, 0);
    line.sheet = sheet;
    blendLine(out, run, line.values, weight);
  }

  /** The index of the last edge at or below an offset, or -1. */
  private zoneOf(offset: number): number {
    let [low, high] = [-1, this.edges.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.edges[middle] <= offset) low = middle;
      else high = middle;
    }
    return low;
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
  const stacked = slab.count === 1 && isStacked(across, down);
  const sampler = new RowSampler(voxels, smooth, stacked);
  const depth = voxels.stepOf(slab.step);
  const values = spare?.length === width * height ? spare : new Float32Array(width * height);
  if (slab.count !== 1) values.fill(NaN);
  const [samples, counts] = [new Float32Array(width), new Uint32Array(width)];
  for (let y = 0; y < height; y++) {
    const row = values.subarray(y * width, (y + 1) * width);
    if (slab.count > 1) counts.fill(0);
    for (let z = slab.first; z < slab.first + slab.count; z++) {
      const start = origin.map((value, axis) => value + y * down[axis] + z * depth[axis]) as Vec3;
      sampler.sample(slab.count === 1 ? row : samples, start, across);
      if (slab.count > 1) fold(row, counts, samples, slab.mode);
    }
  }
  return values;
}
