import type { Vec3 } from '../geometry/vector.js';
import { flood } from './flood-fill.js';
import { coordinatesOf } from './grid-coordinates.js';
import { combineRows, firstOf, onlyFirst, type Row } from './rows.js';
import type { Mask } from './segment.js';
import type { AsyncSliceValues } from './slice-values.js';
import { keepInRange } from './threshold.js';
import { emptyMask, type VoxelGrid } from './voxel-grid.js';

export interface GrowOptions {
  /** Voxels that the region may not enter. */
  barrier?: Mask;
  /** The only voxels that it may enter. */
  within?: Mask;
}

type Span = [first: number, last: number, j: number];

const within = (row: Row, [first, last]: Span): Row =>
  combineRows(row, [Math.max(0, first), last, true], (inRow, inSpan) => inRow && inSpan);

/**
 * The voxels with values from `low` to `high` inclusive that are joined by their faces to the seed's i, j and k. It
 * asks for a slice once, on coming to it, and keeps only the runs that are in range.
 */
export async function growRegion(
  grid: VoxelGrid,
  [seedI, seedJ, seedK]: Vec3,
  low: number,
  high: number,
  values: AsyncSliceValues,
  options: GrowOptions = {},
): Promise<Mask> {
  const { boxes } = coordinatesOf(grid);
  const region = emptyMask(grid);
  if (!region.covers(seedI, seedJ, seedK)) return region;
  const whole = [0, grid.columns - 1, true];
  /** What is in range and not yet in the region, on the slices that have been read. */
  const open = emptyMask(grid);
  const read = new Set<number>();
  const allowed = (j: number, k: number): Row =>
    combineRows(options.within?.rowAt(j, k) ?? whole, options.barrier?.rowAt(j, k) ?? [], onlyFirst);

  const pending = new Map<number, Span[]>([[seedK, [[seedI, seedI, seedJ]]]]);
  const passOn = (first: number, last: number, j: number, from: number, to: number): void => {
    if (!boxes[to]) return;
    // On a tilted grid, the voxel across a face has another row or column.
    const across = Math.round(boxes[from].x) - Math.round(boxes[to].x);
    const row = j + Math.round(boxes[from].y) - Math.round(boxes[to].y);
    if (last + across < 0 || row < 0 || row >= grid.rows) return;
    if (!pending.has(to)) pending.set(to, []);
    pending.get(to)!.push([first + across, last + across, row]);
  };
  for (const [k, spans] of pending) {
    pending.delete(k);
    if (!read.has(k)) {
      if (!spans.some((span) => within(allowed(span[2], k), span).length)) continue;
      for (let j = 0; j < grid.rows; j++) open.setRow(j, k, allowed(j, k));
      keepInRange(open, k, await values(k), low, high);
      read.add(k);
    }
    for (const span of spans) {
      const seeds = within(open.rowAt(span[2], k), span);
      for (let at = 0; at < seeds.length; at += 3) {
        flood(open, [firstOf(seeds, at), span[2], k], false, { spread: 'plane' }, (first, last, j) => {
          region.setRun(first, last, j, k, true);
          passOn(first, last, j, k, k - 1);
          passOn(first, last, j, k, k + 1);
        });
      }
    }
  }
  return region;
}
