import { append, firstOf, lastOf } from './rows.js';
import type { Mask } from './segment.js';
import type { SlicePixels, SliceValues } from './slice-values.js';

/** Removes from plane `k` the voxels whose values are out of range. */
export function keepInRange(mask: Mask, k: number, slice: SlicePixels, low: number, high: number): void {
  const { pixels } = slice;
  mask.planeRows(k)?.forEach((row, j) => {
    if (!row) return;
    const kept: unknown[] = [];
    for (let at = 0; at < row.length; at += 3) {
      for (let i = firstOf(row, at); i <= lastOf(row, at); i++) {
        const value = slice.toValue(pixels[j * mask.columns + i]);
        if (value >= low && value <= high) append(kept, i, i, true);
      }
    }
    mask.setRow(j, k, kept);
  });
}

/** The voxels of a mask with values from `low` to `high` inclusive. It asks only for slices that the mask is on. */
export function withinRange(mask: Mask, values: SliceValues, low: number, high: number): Mask {
  const result = mask.copy();
  for (let k = 0; k < mask.planes; k++) if (mask.planeRows(k)) keepInRange(result, k, values(k), low, high);
  return result;
}
