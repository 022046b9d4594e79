import type { Stats } from '../editing/annotations/shape.js';
import type { Frame } from '../image/frame.js';
import { toValue } from '../image/value-scale.js';
import { readPixel } from './probe.js';
import type { ImageSlice } from './slice.js';

/** Running statistics of the values that probes give. */
export class RunningStatistics {
  private count = 0;
  private min = Infinity;
  private max = -Infinity;
  /** The sums are of differences from the first value, which keeps a small spread exact beside a large mean. */
  private base = 0;
  private sum = 0;
  private squares = 0;
  private readonly units = new Set<string>();

  /** `runs` are pairs of a first pixel's index and the index after the last. */
  add(slice: ImageSlice, frame: Frame, runs: number[]): void {
    const { scale, metadata } = slice;
    const { pixels } = frame;
    const { columns } = metadata;
    const grey = metadata.kind === 'grey';
    this.units.add(scale.unit);
    for (let run = 0; run < runs.length; run += 2) {
      for (let at = runs[run]; at < runs[run + 1]; at++) {
        const value = grey
          ? toValue(scale, pixels[at])
          : readPixel(slice, frame, [at % columns, Math.floor(at / columns)]).value;
        if (!Number.isFinite(value)) continue;
        if (this.count++ === 0) this.base = value;
        this.sum += value - this.base;
        this.squares += (value - this.base) ** 2;
        if (value < this.min) this.min = value;
        if (value > this.max) this.max = value;
      }
    }
  }

  /** Values in different units have no mean. */
  get stats(): Stats {
    const { count, min, max } = this;
    if (count === 0 || this.units.size > 1) return { count };
    const shift = this.sum / count;
    const stdDev = Math.sqrt(Math.max(0, this.squares / count - shift ** 2));
    return { count, mean: this.base + shift, stdDev, min, max, unit: [...this.units][0] };
  }
}
