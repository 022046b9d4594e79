import type { VoxelSlice, Voxels } from './voxels.js';

/**
 * Says which two slices to interpolate between at each offset along a volume's normal. Interval `2k` is the half of slice
 * `k` before its centre, and `2k + 1` is the half after it. Only slices that have arrived or are missing count.
 */
export class InterpolationIntervals {
  readonly slices: VoxelSlice[];
  /** The offset at which each interval starts, and the last ends. */
  readonly edges: number[];

  constructor({ known: slices, start, end }: Voxels) {
    this.slices = slices;
    this.edges = [start];
    slices.forEach(({ offset }, k) =>
      this.edges.push(offset, k + 1 < slices.length ? (offset + slices[k + 1].offset) / 2 : end),
    );
  }

  /** The index of the last edge at or below an offset, or -1. */
  at(offset: number): number {
    let low = -1;
    for (let high = this.edges.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.edges[middle] <= offset) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** The index of the slice that is blended with an interval's own slice. */
export const neighborOf = (interval: number): number => (interval >> 1) + (interval & 1 ? 1 : -1);
