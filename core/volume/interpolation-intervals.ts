import type { VoxelSlice, Voxels } from './voxels.js';

/** Divides a volume along its normal. Zone `2k` is the half of sheet `k` that lies before it, and `2k + 1` the half after. */
export class InterpolationIntervals {
  readonly sheets: VoxelSlice[];
  /** The offset at which each zone starts, and the last ends. */
  readonly edges: number[];

  constructor({ known: sheets, start, end }: Voxels) {
    this.sheets = sheets;
    this.edges = [start];
    sheets.forEach(({ offset }, k) =>
      this.edges.push(offset, k + 1 < sheets.length ? (offset + sheets[k + 1].offset) / 2 : end),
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

/** The index of the sheet that a zone's own is interpolated with. */
export const neighborOf = (zone: number): number => (zone >> 1) + (zone & 1 ? 1 : -1);
