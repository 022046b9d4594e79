import { firstOf, lastOf, type Rows } from './rows.js';
import type { VoxelBounds } from './run-length-map.js';
import type { Mask } from './segment.js';

/** How many voxels a plane has, and the inclusive box around them. */
export interface Extent {
  count: number;
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const known = new WeakMap<Rows, Extent>();

/** Undefined for an empty plane. Worked out once for all the masks that share the plane. */
export function extentOf(mask: Mask, k: number): Extent | undefined {
  const rows = mask.planeRows(k);
  if (!rows) return undefined;
  if (known.has(rows)) return known.get(rows);
  const extent = { count: 0, left: mask.columns, top: mask.rows, right: 0, bottom: 0 };
  rows.forEach((row, j) => {
    if (!row) return;
    for (let at = 0; at < row.length; at += 3) extent.count += lastOf(row, at) - firstOf(row, at) + 1;
    extent.left = Math.min(extent.left, firstOf(row, 0));
    extent.right = Math.max(extent.right, lastOf(row, row.length - 3));
    extent.top = Math.min(extent.top, j);
    extent.bottom = j;
  });
  known.set(rows, extent);
  return extent;
}

/** Undefined for an empty mask. */
export function boundsOf(mask: Mask): VoxelBounds | undefined {
  let bounds: VoxelBounds | undefined;
  for (let k = 0; k < mask.planes; k++) {
    const extent = extentOf(mask, k);
    if (!extent) continue;
    const { min, max } = bounds ?? { min: [Infinity, Infinity, k], max: [0, 0, k] };
    bounds = {
      min: [Math.min(min[0], extent.left), Math.min(min[1], extent.top), min[2]],
      max: [Math.max(max[0], extent.right), Math.max(max[1], extent.bottom), k],
    };
  }
  return bounds;
}
