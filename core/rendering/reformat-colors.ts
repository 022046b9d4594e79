import { MISSING_COLORS, type ColorScale } from '../volume/color-scale.js';
import { MISSING } from '../volume/reslice.js';
import type { PerpendicularPlane, PerpendicularRow } from '../volume/perpendicular.js';

const hatchAt = (x: number, y: number): number => MISSING_COLORS[((x + y) >> 2) & 1];

function paintRow(out: Uint32Array, values: Float32Array, y: number, width: number, scale: ColorScale): void {
  const { low, gain, colors } = scale;
  const last = colors.length - 1;
  // In a local, since an import is looked up anew at each use.
  const missing = MISSING;
  for (let x = 0, i = y * width; x < width; x++, i++) {
    const value = values[i];
    if (value > missing) {
      const step = (value - low) * gain + 0.5;
      out[i] = colors[step < 0 ? 0 : step > last ? last : step | 0];
    } else out[i] = value === missing ? hatchAt(x, y) : 0;
  }
}

/** Colours a value for each cell. */
export function paintValues(out: Uint32Array, values: Float32Array, width: number, scale: ColorScale): void {
  for (let y = 0; y * width < values.length; y++) paintRow(out, values, y, width, scale);
}

function blendRow(out: Uint32Array, at: number, values: Float32Array, row: PerpendicularRow, scale: ColorScale): void {
  const { from, to, near, far, weight } = row;
  const { low, gain, colors } = scale;
  const last = colors.length - 1;
  const nearGain = (1 - weight) * gain;
  const farGain = weight * gain;
  const offset = 0.5 - low * gain;
  for (let x = from; x < to; x++) {
    const step = nearGain * values[near + x] + farGain * values[far + x] + offset;
    // NaN fails every comparison, so its pixel stays transparent.
    out[at + x] = step < 1 ? colors[0] : step < last ? colors[step | 0] : step >= last ? colors[last] : 0;
  }
}

/** Interpolates between the slices as it colours, so that the values of the whole plane are never written out. */
export function paintPerpendicular(
  out: Uint32Array,
  { values, rows }: PerpendicularPlane,
  width: number,
  scale: ColorScale,
): void {
  for (let y = 0; y < rows.length; y++) {
    const row = rows[y];
    if (row.to - row.from < width) out.fill(0, y * width, (y + 1) * width);
    if (row.near >= 0) blendRow(out, y * width, values, row, scale);
    else for (let x = row.from; x < row.to; x++) out[y * width + x] = hatchAt(x, y);
  }
}
