import type { Frame } from '../image/frame.js';
import { RunningStatistics, type Statistics } from '../image/running-statistics.js';
import { toValue } from '../image/value-scale.js';
import { readPixel } from './probe.js';
import type { ImageSlice } from './slice.js';

/** The statistics of a region's pixels, slice by slice, in the values that probes give. */
export class RegionStatistics {
  private readonly values = new RunningStatistics();
  private readonly units = new Set<string>();

  /** `runs` are pairs of a first pixel's index and the index after the last. */
  add(slice: ImageSlice, frame: Frame, runs: number[]): void {
    const { values } = this;
    const { scale, metadata } = slice;
    const { pixels } = frame;
    const { columns } = metadata;
    const grey = metadata.kind === 'grey';
    this.units.add(scale.unit);
    for (let run = 0; run < runs.length; run += 2) {
      for (let at = runs[run]; at < runs[run + 1]; at++) {
        values.add(
          grey ? toValue(scale, pixels[at]) : readPixel(slice, frame, [at % columns, Math.floor(at / columns)]).value,
        );
      }
    }
  }

  /** Only the count, if there are no values or they are in different units. */
  get stats(): Partial<Statistics> & { unit?: string } {
    const { result } = this.values;
    if (result.count === 0 || this.units.size > 1) return { count: result.count };
    return { ...result, unit: [...this.units][0] };
  }
}
