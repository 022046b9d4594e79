import type { SliceData } from '../image/volume.js';
import type { LoadedSlice, VoxelSlice } from './voxels.js';

/** Ties, as on a plane half-way between two slices, go the same way whatever the rounding. The shader has it too. */
export const NUDGE = 1e-3;

/** The part of a row from `from` up to `to`, whose point `i` is at `x + i × dx` and `y + i × dy` of the first slice. */
export interface Run {
  from: number;
  to: number;
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** Narrows a run to where it is inside a slice. */
export function clip(run: Run, { shift }: VoxelSlice, columns: number, rows: number): [from: number, to: number] {
  let { from, to } = run;
  for (const [start, step, size] of [
    [run.x - shift[0] + 0.5 + NUDGE, run.dx, columns],
    [run.y - shift[1] + 0.5 + NUDGE, run.dy, rows],
  ]) {
    if (Math.abs(step) < 1e-12) {
      if (start < 0 || start >= size) return [from, from];
    } else {
      const enter = -start / step;
      const leave = (size - 1e-6 - start) / step;
      from = Math.max(from, Math.ceil(Math.min(enter, leave)));
      to = Math.min(to, Math.floor(Math.max(enter, leave)) + 1);
    }
  }
  return [from, to];
}

export function sampleNearest(
  out: Float32Array,
  { from, to, x, y, dx, dy }: Run,
  { data, shift }: LoadedSlice,
  columns: number,
): void {
  const { pixels, slope, intercept } = data;
  const left = x - shift[0] + 0.5 + NUDGE;
  const top = y - shift[1] + 0.5 + NUDGE;
  for (let i = from; i < to; i++)
    out[i] = pixels[((top + i * dy) | 0) * columns + ((left + i * dx) | 0)] * slope + intercept;
}

/** Whether `count` points a `step` apart all fall on the centres of `size` pixels, where there is nothing to interpolate. */
function isOnPixels(start: number, step: number, count: number, size: number): boolean {
  const first = Math.round(start);
  const stride = Math.round(step);
  const last = first + (count - 1) * stride;
  const error = Math.abs(start - first) + count * Math.abs(step - stride);
  return error < 1e-6 && Math.min(first, last) >= 0 && Math.max(first, last) < size;
}

/** Down a column, each pixel misses the processor's cache. Reading eight before using any lets those waits overlap. */
function copyPixels(
  out: Float32Array,
  from: number,
  to: number,
  { pixels, slope, intercept }: SliceData,
  first: number,
  stride: number,
): void {
  let i = from;
  let at = first + from * stride;
  for (; i + 8 <= to; i += 8, at += 8 * stride) {
    const a = pixels[at];
    const b = pixels[at + stride];
    const c = pixels[at + 2 * stride];
    const d = pixels[at + 3 * stride];
    const e = pixels[at + 4 * stride];
    const f = pixels[at + 5 * stride];
    const g = pixels[at + 6 * stride];
    const h = pixels[at + 7 * stride];
    out[i] = a * slope + intercept;
    out[i + 1] = b * slope + intercept;
    out[i + 2] = c * slope + intercept;
    out[i + 3] = d * slope + intercept;
    out[i + 4] = e * slope + intercept;
    out[i + 5] = f * slope + intercept;
    out[i + 6] = g * slope + intercept;
    out[i + 7] = h * slope + intercept;
  }
  for (; i < to; i++, at += stride) out[i] = pixels[at] * slope + intercept;
}

/** Blends a slice's bilinear samples into `out`, with a weight of `weight + i × dWeight`. */
export function blendLinear(
  out: Float32Array,
  run: Run,
  slice: LoadedSlice,
  columns: number,
  rows: number,
  weight: number,
  dWeight: number,
): void {
  const { from, to, dx, dy } = run;
  const { pixels, slope, intercept } = slice.data;
  const left = run.x - slice.shift[0];
  const top = run.y - slice.shift[1];
  const lastX = columns - 1;
  const lastY = rows - 1;
  const whole = weight === 1 && dWeight === 0;
  if (whole && isOnPixels(left, dx, to, columns) && isOnPixels(top, dy, to, rows))
    return copyPixels(
      out,
      from,
      to,
      slice.data,
      Math.round(top) * columns + Math.round(left),
      Math.round(dy) * columns + Math.round(dx),
    );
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
