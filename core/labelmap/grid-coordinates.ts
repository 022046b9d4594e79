import { normalOf, worldToPixel } from '../geometry/plane.js';
import { dot, subtract, type Vec3 } from '../geometry/vector.js';
import type { VoxelGrid } from './voxel-grid.js';

/**
 * A point on the face between two voxels belongs to the later one, however it was rounded. The nudges differ so that
 * they do not cancel on a diagonal plane.
 */
const NUDGE: Vec3 = [1e-6, 1.37e-6, 1.91e-6];

/** The space that a slice fills. Its voxel i, j covers x + i up to x + i + 1, y + j up to y + j + 1, and `low` up to `high`. */
export interface SliceBox {
  x: number;
  y: number;
  /** Where the centres are. */
  z: number;
  low: number;
  high: number;
}

/** A grid in coordinates of its own: x and y in pixels from the first slice's corner, z in mm along the normal. */
export interface GridCoordinates {
  boxes: SliceBox[];
  normal: Vec3;
  /** The coordinates of a point in patient space. */
  place: (world: Vec3) => Vec3;
  /** How far a vector in patient space moves them. */
  step: (vector: Vec3) => Vec3;
}

const known = new WeakMap<VoxelGrid, GridCoordinates>();

export function coordinatesOf(grid: VoxelGrid): GridCoordinates {
  if (known.has(grid)) return known.get(grid)!;
  const plane = { ...grid, origin: [0, 0, 0] as Vec3 };
  const normal = normalOf(plane);
  const step = (vector: Vec3): Vec3 => [...worldToPixel(plane, vector), dot(vector, normal)];
  const place = (world: Vec3): Vec3 => {
    const [x, y, z] = step(subtract(world, grid.positions[0]));
    return [x + 0.5 + NUDGE[0], y + 0.5 + NUDGE[1], z + NUDGE[2]];
  };
  const boxes = grid.positions.map((position, k): SliceBox => {
    const [x, y, z] = step(subtract(position, grid.positions[0]));
    return { x, y, z, low: z - grid.reaches[k][0], high: z + grid.reaches[k][1] };
  });
  // Slices that meet, but for rounding, must leave no crack between them. Any that overlap share the space.
  for (let k = 1; k < boxes.length; k++) {
    const before = boxes[k - 1];
    const after = boxes[k];
    if (after.low - before.high < 1e-3) before.high = after.low = (before.high + after.low) / 2;
  }
  const coordinates = { boxes, normal, place, step };
  known.set(grid, coordinates);
  return coordinates;
}

/** The first box that ends above a height, or the number of boxes. The height may be in the gap before it. */
export function boxFrom(boxes: SliceBox[], z: number): number {
  let low = 0;
  for (let high = boxes.length; low < high;) {
    const middle = (low + high) >> 1;
    if (boxes[middle].high <= z) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The box that holds a height, if any does. */
export function boxAt(boxes: SliceBox[], z: number): number | undefined {
  const k = boxFrom(boxes, z);
  return k < boxes.length && boxes[k].low <= z ? k : undefined;
}

/** The lowest and highest t for which `start + t * step` is from `low` to `high`. With none, the lowest is higher. */
export function solveBetween(start: number, step: number, low: number, high: number): [number, number] {
  if (Math.abs(step) < 1e-12) return start >= low && start < high ? [-Infinity, Infinity] : [Infinity, -Infinity];
  return step > 0 ? [(low - start) / step, (high - start) / step] : [(high - start) / step, (low - start) / step];
}
