export interface Statistics {
  count: number;
  mean: number;
  /** Of the population: it divides by `count`. */
  stdDev: number;
  min: number;
  max: number;
}

/** The statistics of values that come one at a time. ROIs and segments are both measured with it. */
export class RunningStatistics {
  private count = 0;
  private min = Infinity;
  private max = -Infinity;
  /** The sums are of differences from the first value, which keeps a small spread exact beside a large mean. */
  private first = 0;
  private sum = 0;
  private squares = 0;

  /** A value that is not finite is left out. */
  add(value: number): void {
    if (!Number.isFinite(value)) return;
    if (this.count === 0) this.first = value;
    this.count++;
    const difference = value - this.first;
    this.sum += difference;
    this.squares += difference * difference;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  /** With no values, `count` is 0 and the rest are NaN. */
  get result(): Statistics {
    const { count, min, max } = this;
    if (count === 0) return { count, mean: NaN, stdDev: NaN, min: NaN, max: NaN };
    const shift = this.sum / count;
    const stdDev = Math.sqrt(Math.max(0, this.squares / count - shift ** 2));
    return { count, mean: this.first + shift, stdDev, min, max };
  }
}
