import { worldToPixel } from '../../../core/geometry/plane.js';
import type { Vec3 } from '../../../core/geometry/vector.js';
import { islandsIn } from '../../../core/labelmap/islands.js';
import { intersect, subtract, union } from '../../../core/labelmap/mask-sets.js';
import { fillSlice } from '../../../core/labelmap/rasterize.js';
import type { Mask } from '../../../core/labelmap/segment.js';
import { emptyMask, planeAt, voxelCount, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import type { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';

/** An edited slice of an ROI: the contours that stay as they came, and the voxels that need new ones. */
export interface SplitSlice {
  kept: Set<DataSet>;
  /** Of one plane. */
  rest: Mask;
}

/** The voxels within a contour, or the nearest one if it is too small to have any. */
function voxelsWithin(contour: DataSet, grid: VoxelGrid): Mask {
  const numbers = contour.numbers(Tag.ContourData);
  const ring = Array.from({ length: numbers.length / 3 }, (_, at) => numbers.slice(3 * at, 3 * at + 3) as Vec3);
  const mask = fillSlice(grid, [ring], 0);
  const [i, j] = worldToPixel(planeAt(grid, 0), ring[0]).map(Math.round);
  if (voxelCount(mask) === 0 && i >= 0 && j >= 0 && i < grid.columns && j < grid.rows) mask.set(i, j, 0, true);
  return mask;
}

/** The islands, before or after an edit, in which a voxel has changed. */
function editedIslands(before: Mask, after: Mask): Mask {
  const both = union(before, after);
  const changed = subtract(both, intersect(before, after));
  const edited = changed.copy();
  for (const island of islandsIn(both, 0)) {
    const isEdited = island.some(({ first, last, j }) => {
      for (let i = first; i <= last; i++) if (changed.get(i, j, 0)) return true;
      return false;
    });
    if (isEdited) for (const { first, last, j } of island) edited.setRun(first, last, j, 0, true);
  }
  return edited;
}

/** `contours` are those of slice `k` that gave the mask `before`. Contours within one another stay or go together. */
export function splitSlice(contours: DataSet[], before: Mask, after: Mask, grid: VoxelGrid, k: number): SplitSlice {
  const slice = { ...grid, positions: [grid.positions[k]], reaches: [grid.reaches[k]] };
  const [was, is] = [before, after].map((mask) => {
    const plane = emptyMask(slice);
    plane.setPlane(0, mask.planeRows(k));
    return plane;
  });
  if (contours.length === 0 || voxelCount(is) === 0) return { kept: new Set(), rest: is };
  const kept = new Map(contours.map((contour) => [contour, voxelsWithin(contour, slice)]));
  let edited = editedIslands(was, is);
  for (let count = Infinity; kept.size < count;) {
    count = kept.size;
    for (const [contour, voxels] of kept) {
      if (voxelCount(intersect(voxels, edited)) === 0) continue;
      edited = union(edited, voxels);
      kept.delete(contour);
    }
  }
  return { kept: new Set(kept.keys()), rest: intersect(is, edited) };
}
