import type { Mask } from './segment.js';
import type { AsyncSliceValues } from './slice-values.js';

export interface MaskStatistics {
  count: number;
  mean: number;
  /** Of the population: it divides by `count`. */
  stdDev: number;
  min: number;
  max: number;
}

/** Leaves out values that are not finite. With none left, `count` is 0 and the rest are NaN. */
export async function maskStatistics(mask: Mask, values: AsyncSliceValues): Promise<MaskStatistics> {
  const total = { count: 0, mean: 0, squares: 0, min: Infinity, max: -Infinity };
  for (let k = 0; k < mask.planes; k++) {
    if (!mask.planeRows(k)) continue;
    const slice = await values(k);
    mask.forEachRun(({ first, last, j }) => {
      for (let index = j * mask.columns + first; index <= j * mask.columns + last; index++) {
        const value = slice.toValue(slice.pixels[index]);
        if (!Number.isFinite(value)) continue;
        // Welford's method: a plain sum of squares would lose a small spread around a large mean.
        const change = value - total.mean;
        total.mean += change / ++total.count;
        total.squares += change * (value - total.mean);
        if (value < total.min) total.min = value;
        if (value > total.max) total.max = value;
      }
    }, k);
  }
  const { count, mean, squares, min, max } = total;
  if (count === 0) return { count, mean: NaN, stdDev: NaN, min: NaN, max: NaN };
  return { count, mean, stdDev: Math.sqrt(squares / count), min, max };
}
