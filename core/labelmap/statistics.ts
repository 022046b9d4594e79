import { RunningStatistics, type Statistics } from '../image/running-statistics.js';
import type { Mask } from './segment.js';
import type { AsyncSliceValues } from './slice-values.js';

/** The statistics of the values under a mask. Only the slices that it touches are fetched. */
export async function maskStatistics(mask: Mask, values: AsyncSliceValues): Promise<Statistics> {
  const statistics = new RunningStatistics();
  for (let k = 0; k < mask.planes; k++) {
    if (!mask.planeRows(k)) continue;
    const slice = await values(k);
    mask.forEachRun(({ first, last, j }) => {
      for (let index = j * mask.columns + first; index <= j * mask.columns + last; index++) {
        statistics.add(slice.toValue(slice.pixels[index]));
      }
    }, k);
  }
  return statistics.result;
}
