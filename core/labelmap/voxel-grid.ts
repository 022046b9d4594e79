import { normalOf, pixelToWorld, type Plane } from '../geometry/plane.js';
import { addScaled, clamp, cross, distance, dot, scale, subtract, type Vec3 } from '../geometry/vector.js';
import { HOLE, median, SAME_POSITION } from '../series/order.js';
import { extentOf } from './extent.js';
import { latticeOf, slabAt } from './lattice.js';
import { RunLengthMap } from './run-length-map.js';
import type { Mask } from './segment.js';

/** Voxels in patient space: i along a row, j down a column and k through the slices, which may be tilted and uneven. */
export interface VoxelGrid extends Omit<Plane, 'origin'> {
  /** The centre of each slice's top-left voxel, in ascending order along `normalOf`. */
  positions: Vec3[];
  /** Millimetres that each slice reaches along the normal: before its position, and after it. */
  reaches: [before: number, after: number][];
}

/**
 * The grid of parallel planes of one size that ascend along their normal. A slice reaches half-way to its neighbours.
 * At an end, or beside a hole in the series, it reaches as far as on its other side. A lone one has `thickness` mm.
 */
export function gridOf(planes: Plane[], thickness?: number): VoxelGrid {
  const { columns, rows, right, down, pixelWidth, pixelHeight } = planes[0];
  const normal = normalOf(planes[0]);
  const positions = planes.map(({ origin }) => origin);
  const gaps = positions.slice(1).map((position, k) => dot(subtract(position, positions[k]), normal));
  const real = gaps.filter((gap) => gap > SAME_POSITION);
  const usual = real.length ? median(real) : thickness && thickness > 0 ? thickness : 1;
  const isStep = (gap: number): boolean => gap > SAME_POSITION && gap <= HOLE * usual;
  const reach = (gap: number, other: number): number =>
    gap <= SAME_POSITION ? 0 : (isStep(gap) ? gap : isStep(other) ? other : usual) / 2;
  const reaches = positions.map((_, k): [number, number] => [reach(gaps[k - 1], gaps[k]), reach(gaps[k], gaps[k - 1])]);
  return { columns, rows, right, down, pixelWidth, pixelHeight, positions, reaches };
}

export function planeAt(
  { columns, rows, right, down, pixelWidth, pixelHeight, positions }: VoxelGrid,
  k: number,
): Plane {
  return { columns, rows, right, down, pixelWidth, pixelHeight, origin: positions[k] };
}

/** The centre of a voxel in patient space. */
export const centreOf = (grid: VoxelGrid, [i, j, k]: Vec3): Vec3 => pixelToWorld(planeAt(grid, k), [i, j]);

/** The i, j and k of the voxel that holds a point, or undefined outside the grid. */
export function voxelAt(grid: VoxelGrid, world: Vec3): Vec3 | undefined {
  const { slabs, place } = latticeOf(grid);
  const [x, y, z] = place(world);
  const k = slabAt(slabs, z);
  if (k === undefined) return undefined;
  const i = Math.floor(x - slabs[k].x);
  const j = Math.floor(y - slabs[k].y);
  return i >= 0 && i < grid.columns && j >= 0 && j < grid.rows ? [i, j, k] : undefined;
}

export const emptyMask = (grid: VoxelGrid): Mask =>
  new RunLengthMap(grid.columns, grid.rows, grid.positions.length, false);

/** Whether each i, j and k names the same voxel in both, but for rounding. */
export function sameGrid(a: VoxelGrid, b: VoxelGrid): boolean {
  if (a === b) return true;
  if (a.columns !== b.columns || a.rows !== b.rows || a.positions.length !== b.positions.length) return false;
  const meet = (voxel: Vec3): boolean => distance(centreOf(a, voxel), centreOf(b, voxel)) <= SAME_POSITION;
  const reachAlike = (k: number): boolean =>
    a.reaches[k].every((reach, side) => Math.abs(reach - b.reaches[k][side]) <= SAME_POSITION);
  return (
    meet([a.columns, 0, 0]) && meet([0, a.rows, 0]) && a.positions.every((_, k) => meet([0, 0, k]) && reachAlike(k))
  );
}

export function voxelCount(mask: Mask): number {
  let count = 0;
  for (let k = 0; k < mask.planes; k++) count += extentOf(mask, k)?.count ?? 0;
  return count;
}

export function volumeMl(grid: VoxelGrid, mask: Mask): number {
  const pixelArea = grid.pixelWidth * grid.pixelHeight * Math.hypot(...cross(grid.right, grid.down));
  const depth = grid.reaches.reduce(
    (sum, [before, after], k) => sum + (before + after) * (extentOf(mask, k)?.count ?? 0),
    0,
  );
  return (pixelArea * depth) / 1000;
}

/** The centre of a voxel of the mask near its centre of mass, which itself may be outside. Undefined if it is empty. */
export function middleOf(grid: VoxelGrid, mask: Mask): Vec3 | undefined {
  let sum: Vec3 = [0, 0, 0];
  let mass = 0;
  mask.forEachRun(({ first, last, j, k }) => {
    const weight = (last - first + 1) * (grid.reaches[k][0] + grid.reaches[k][1]);
    sum = addScaled(sum, centreOf(grid, [(first + last) / 2, j, k]), weight);
    mass += weight;
  });
  if (mass === 0) return undefined;
  const centre = scale(sum, 1 / mass);
  const { slabs, place } = latticeOf(grid);
  const [x] = place(centre);
  let best = centre;
  let least = Infinity;
  mask.forEachRun(({ first, last, j, k }) => {
    const column = Math.floor(x - slabs[k].x);
    const away = distance(centre, centreOf(grid, [clamp(column, first, last), j, k]));
    if (away >= least) return;
    // Beside the run, its nearest voxel would be on the very edge of the segment.
    const i = column >= first && column <= last ? column : (first + last) >> 1;
    best = centreOf(grid, [i, j, k]);
    least = away;
  });
  return best;
}
