import { atOnce, type Steps } from '../base/long-work.js';
import { worldToPixel } from '../geometry/plane.js';
import { clamp, subtract, type Vec3 } from '../geometry/vector.js';
import { cutterOf } from './cross-section.js';
import { coordinatesOf, boxAt } from './grid-coordinates.js';
import type { Mask } from './segment.js';
import { centreOf, emptyMask, planeAt, sameGrid, voxelAt, type VoxelGrid } from './voxel-grid.js';

/** The share of a voxel by which rounding in files may move its centre. */
const SAME_CENTRE = 0.05;

/** A mask on another grid: each voxel has the one that holds its centre. On the same grid it is the mask itself. */
export const resample = (mask: Mask, from: VoxelGrid, to: VoxelGrid): Mask => atOnce(resampleInSteps(mask, from, to));

export function* resampleInSteps(mask: Mask, from: VoxelGrid, to: VoxelGrid): Steps<Mask> {
  if (sameGrid(from, to)) return mask;
  const cut = cutterOf(mask, from);
  const result = emptyMask(to);
  for (let k = 0; k < result.planes; k++) {
    result.setPlane(k, cut(planeAt(to, k)));
    yield k / result.planes;
  }
  return result;
}

/** Whether some centres of `a` are inside `b`, and those are centres of `b` too. */
function liesOn(a: VoxelGrid, b: VoxelGrid): boolean {
  const { boxes, place, step } = coordinatesOf(b);
  const agrees = (voxel: Vec3): boolean => {
    const centre = centreOf(a, voxel);
    const other = voxelAt(b, centre);
    if (!other) return true;
    const [x, y, z] = step(subtract(centre, centreOf(b, other)));
    const [before, after] = b.reaches[other[2]];
    return Math.max(Math.abs(x), Math.abs(y), Math.abs(z) / (before + after)) <= SAME_CENTRE;
  };
  const parallel = Math.abs(step(coordinatesOf(a).normal)[2]) > 0.9;
  // Of each slice, the voxel nearest to the middle of b, or of the slice of b that it is level with.
  const shared = a.positions
    .map((position, k): Vec3 => {
      const level = parallel ? boxAt(boxes, place(position)[2]) : undefined;
      const middle = centreOf(b, [b.columns >> 1, b.rows >> 1, level ?? boxes.length >> 1]);
      const [i, j] = worldToPixel(planeAt(a, k), middle).map(Math.round);
      return [clamp(i, 0, a.columns - 1), clamp(j, 0, a.rows - 1), k];
    })
    .filter((voxel) => voxelAt(b, centreOf(a, voxel)));
  if (shared.length === 0 || !shared.every(agrees)) return false;
  // All slices have the same rows and columns, so it is enough to check those through one voxel.
  const [i, j, k] = shared[shared.length >> 1];
  for (let column = 0; column < a.columns; column++) if (!agrees([column, j, k])) return false;
  for (let row = 0; row < a.rows; row++) if (!agrees([i, row, k])) return false;
  return true;
}

/**
 * Whether two grids overlap and have the same voxels where they do, however flipped, swapped or cropped. Resampling
 * then neither adds nor loses a voxel there.
 */
export const coincides = (from: VoxelGrid, to: VoxelGrid): boolean => liesOn(from, to) && liesOn(to, from);
