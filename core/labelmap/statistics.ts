import { LongWork } from '../base/long-work.js';
import { RunningStatistics, type Statistics } from '../image/running-statistics.js';
import type { Mask } from './segment.js';
import type { AsyncSliceValues } from './slice-values.js';

/** The statistics of the values under a mask. Only the slices that it touches are fetched. */
export async function maskStatistics(
  mask: Mask,
  values: AsyncSliceValues,
  work: LongWork = new LongWork(),
): Promise<Statistics> {
  const statistics = new RunningStatistics();
  for (let k = 0; k < mask.planes; k++) {
    if (!mask.planeRows(k)) continue;
    await work.pause(k / mask.planes);
    const slice = await values(k);
    mask.forEachRun(({ first, last, j }) => {
      for (let index = j * mask.columns + first; index <= j * mask.columns + last; index++) {
        statistics.add(slice.toValue(slice.pixels[index]));
      }
    }, k);
  }
  return statistics.result;
}
