import { normalize, type Vec3 } from '../geometry/vector.js';
import { coordinatesOf } from './grid-coordinates.js';
import { planeCut } from './plane-cut.js';
import { combineRows, firstOf, lastOf, onlyFirst } from './rows.js';
import type { Mask } from './segment.js';
import { emptyMask, voxelAt, type VoxelGrid } from './voxel-grid.js';

/**
 * Files round their positions, so slices are shifted by slivers of a pixel. The fill takes the way through one only if
 * the plane offers no other, or it would leak between wall voxels that meet at a corner.
 */
const isInLine = (shift: number): boolean => Math.abs(shift - Math.round(shift)) < 0.1;

/**
 * The paint bucket: the empty voxels around a seed in patient space, of those that a plane through it passes through.
 * Voxels are joined where the plane passes through the face between them, so the fill stops at the walls that are seen
 * in that plane. Undefined if it reaches the edge of the grid or a hole in the series, and empty for a seed on a wall.
 */
export function fillEnclosed(grid: VoxelGrid, walls: Mask, seed: Vec3, normal: Vec3): Mask | undefined {
  const start = voxelAt(grid, seed);
  if (!start) return undefined;
  const { boxes } = coordinatesOf(grid);
  const cut = planeCut(grid, seed, normalize(normal));
  const region = emptyMask(grid);
  const pending: [first: number, last: number, j: number, k: number][] = [];

  /** Fills the empty stretches of the cut that meet some columns of a row. False if the way out is found. */
  const enter = (from: number, to: number, j: number, k: number): boolean => {
    const [left, right] = cut.columns(j, k);
    if (Math.max(from, left) > Math.min(to, right)) return true;
    if (!region.covers(Math.max(from, left), j, k) || !region.covers(Math.min(to, right), j, k)) return false;
    const open = combineRows(
      [Math.max(0, left), Math.min(grid.columns - 1, right), true],
      walls.rowAt(j, k),
      onlyFirst,
    );
    for (let at = 0; at < open.length; at += 3) {
      const first = firstOf(open, at);
      const last = lastOf(open, at);
      if (last < from || first > to || region.has(first, j, k)) continue;
      if ((first === 0 && left < 0) || (last === grid.columns - 1 && right > last)) return false;
      region.setRun(first, last, j, k, true);
      pending.push([first, last, j, k]);
    }
    return true;
  };

  /** Goes on through the faces that a run turns to the slice before or after it. */
  const enterSlice = (first: number, last: number, j: number, k: number, side: -1 | 1): boolean => {
    const box = boxes[k];
    const face = side < 0 ? box.low : box.high;
    const next = boxes[k + side];
    const meets = next && (side < 0 ? next.high : next.low) === face;
    const [x, y] = meets ? [box.x - next.x, box.y - next.y] : [0, 0];
    const crossing = (row: number): [left: number, right: number] | undefined => {
      const [from, to] = cut.across(box.y + Math.max(j, row - y), box.y + Math.min(j, row - y) + 1, face, face);
      const left = Math.max(first, from - box.x);
      const right = Math.min(last + 1, to - box.x);
      return left <= right ? [left, right] : undefined;
    };
    const facing = j + Math.round(y);
    const rows = isInLine(y) && crossing(facing) ? [facing] : [Math.floor(j + y), Math.ceil(j + y)];
    for (const row of new Set(rows)) {
      const span = crossing(row);
      if (!span) continue;
      const from = Math.floor(span[0] + x);
      const to = Math.ceil(span[1] + x) - 1;
      const left = Math.max(from, first + Math.round(x));
      const right = Math.min(to, last + Math.round(x));
      const [start, end] = isInLine(x) && left <= right ? [left, right] : [from, to];
      if (!meets || !enter(start, end, row, k + side)) return false;
    }
    return true;
  };

  if (!enter(start[0], start[0], start[1], start[2])) return undefined;
  for (let run = pending.pop(); run; run = pending.pop()) {
    const [first, last, j, k] = run;
    const enclosed =
      enter(first, last, j - 1, k) && enter(first, last, j + 1, k) && enterSlice(...run, -1) && enterSlice(...run, 1);
    if (!enclosed) return undefined;
  }
  return region;
}
