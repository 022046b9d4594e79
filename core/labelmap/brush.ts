import { addScaled, dot, normalize, scale, subtract, type Vec3 } from '../geometry/vector.js';
import { coordinatesOf, solveBetween } from './grid-coordinates.js';
import { forEachRowNear, planeCut } from './plane-cut.js';
import type { Mask } from './segment.js';
import { emptyMask, type VoxelGrid } from './voxel-grid.js';

type Interval = [from: number, to: number];

const NOWHERE: Interval = [Infinity, -Infinity];

/** Where a·i² + 2b·i + c is not above zero, for an `a` that is not negative. */
function solveWithin(a: number, b: number, c: number): Interval {
  if (a < 1e-12) return c <= 0 ? [-Infinity, Infinity] : NOWHERE;
  const root = Math.sqrt(b * b - a * c);
  return root >= 0 ? [(-b - root) / a, (-b + root) / a] : NOWHERE;
}

function common(a: Interval, b: Interval): Interval {
  const range: Interval = [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
  return range[0] <= range[1] ? range : NOWHERE;
}

/** Gives the i for which `start + i * step` is within a radius of the path from zero to `path`. */
function capsule(path: Vec3, step: Vec3, radius: number): (start: Vec3) => Interval {
  const length = Math.hypot(...path);
  const axis = normalize(path);
  const pace = dot(step, step);
  const advance = dot(step, axis);
  // A centre at exactly the radius is inside on every side of the brush, however it was rounded.
  const limit = radius * radius + 1e-9;
  return (start) => {
    const b = dot(start, step);
    const c = dot(start, start) - limit;
    const along = dot(start, axis);
    const head = solveWithin(pace, b, c);
    if (length === 0) return head;
    const tail = solveWithin(pace, b - length * advance, c - 2 * length * along + length * length);
    const tube = solveWithin(pace - advance * advance, b - along * advance, c - along * along);
    const body = common(tube, solveBetween(along, advance, 0, length));
    return [Math.min(head[0], body[0], tail[0]), Math.max(head[1], body[1], tail[1])];
  };
}

/** Adds the voxels that a path passes through, which a brush smaller than a voxel could miss. */
function addPath(mask: Mask, grid: VoxelGrid, from: Vec3, to: Vec3): void {
  const { boxes, place, step } = coordinatesOf(grid);
  const [x, y, z] = place(from);
  const [dx, dy, dz] = step(subtract(to, from));
  boxes.forEach((box, k) => {
    const inSlab = common([0, 1], solveBetween(z, dz, box.low, box.high));
    if (inSlab === NOWHERE) return;
    const rows = inSlab.map((share) => Math.floor(y - box.y + share * dy));
    for (let j = Math.max(0, Math.min(...rows)); j <= Math.min(grid.rows - 1, Math.max(...rows)); j++) {
      const inRow = common(inSlab, solveBetween(y - box.y, dy, j, j + 1));
      if (inRow === NOWHERE) continue;
      const columns = inRow.map((share) => Math.floor(x - box.x + share * dx));
      mask.setRun(Math.min(...columns), Math.max(...columns), j, k, true);
    }
  });
}

/**
 * The voxels whose centres a sphere sweeps between two points, and all that the path passes through. With `normal` the
 * brush is a circle in the plane through `from`, and paints only voxels that the plane passes through.
 */
export function brushStroke(grid: VoxelGrid, from: Vec3, to: Vec3, radiusMm: number, normal?: Vec3): Mask {
  const mask = emptyMask(grid);
  const unit = normal && normalize(normal);
  const flatten = (vector: Vec3): Vec3 => (unit ? addScaled(vector, unit, -dot(vector, unit)) : vector);
  const path = flatten(subtract(to, from));
  const end = addScaled(from, path, 1);
  const swept = capsule(path, flatten(scale(grid.right, grid.pixelWidth)), radiusMm);
  const cut = unit && planeCut(grid, from, unit);
  forEachRowNear(grid, [from, end], radiusMm, (j, k) => {
    const allowed = common([0, grid.columns - 1], cut?.columns(j, k) ?? [0, Infinity]);
    if (allowed === NOWHERE) return;
    const start = flatten(addScaled(subtract(grid.positions[k], from), grid.down, j * grid.pixelHeight));
    const range = common(allowed, swept(start));
    const first = Math.ceil(range[0]);
    const last = Math.floor(range[1]);
    if (first <= last) mask.setRow(j, k, [first | 0, last | 0, true]);
  });
  addPath(mask, grid, from, end);
  return mask;
}
